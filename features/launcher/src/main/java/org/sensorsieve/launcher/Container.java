package org.sensorsieve.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.startlevel.BundleStartLevel;

/**
 * A Felix framework with the production bundles. Its bundle cache is emptied at each start, so what
 * runs is what lies in the installation and the configuration folder.
 */
final class Container {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(60);

  // Logging starts first and stops last; the monitors stop while their services are still there.
  private static final int LOGGING_LEVEL = 1;
  private static final int SYSTEM_LEVEL = 2;
  private static final int PRODUCT_LEVEL = 3;

  private final Installation installation;
  private final Framework framework;

  /**
   * Prepares a container.
   *
   * @param config the watched folder of .cfg files and further bundles
   * @param work where the cache and the log go
   * @param consoleLevel the least level of log that also goes to standard error
   */
  Container(Installation installation, Path config, Path work, String consoleLevel) {
    this.installation = installation;
    System.setProperty("sieve.log.folder", work.resolve("log").toString());
    System.setProperty("sieve.log.console", consoleLevel);

    Map<String, String> properties = new HashMap<>();
    properties.put(Constants.FRAMEWORK_STORAGE, work.resolve("cache").toString());
    properties.put(Constants.FRAMEWORK_STORAGE_CLEAN, "onFirstInit");
    properties.put(Constants.FRAMEWORK_BEGINNING_STARTLEVEL, String.valueOf(PRODUCT_LEVEL));
    properties.put("felix.bootdelegation.implicit", "false");
    // Past the default 5 s, which a busy machine can need, a waiting component is lost for good.
    properties.put("ds.lock.timeout.milliseconds", "120000");
    properties.put("felix.fileinstall.dir", config.toString());
    properties.put("felix.fileinstall.filter", ".*\\.(cfg|jar)");
    properties.put("felix.fileinstall.subdir.mode", "skip");
    properties.put("felix.fileinstall.tmpdir", work.resolve("cache/fileinstall").toString());
    properties.put("felix.fileinstall.noInitialDelay", "true");
    properties.put("felix.fileinstall.enableConfigSave", "false");
    properties.put("felix.fileinstall.configEncoding", "UTF-8");
    properties.put("felix.fileinstall.active.level", String.valueOf(PRODUCT_LEVEL));
    properties.put("org.apache.felix.http.require.config", "true");
    properties.put("org.apache.felix.http.host", "127.0.0.1");
    properties.put("org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR");
    properties.put("org.ops4j.pax.logging.service.frameworkEventsLogLevel", "DEBUG");
    properties.put(
        "org.ops4j.pax.logging.property.file",
        installation.home().resolve("lib/logging.properties").toString());
    framework =
        ServiceLoader.load(FrameworkFactory.class)
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("Felix is missing from the folder lib."))
            .newFramework(properties);
  }

  /**
   * Starts the container, and fails if any bundle does not start.
   *
   * @param before bundles that start before the product's and stop after them
   * @param after bundles that start last and stop first
   */
  synchronized void start(List<Path> before, List<Path> after) throws IOException, BundleException {
    // The command line's flat class path holds second copies of the bundles' classes. The
    // container's threads must not find them through their context class loader.
    Thread thread = Thread.currentThread();
    ClassLoader flat = thread.getContextClassLoader();
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      framework.init();
      List<Bundle> bundles = new ArrayList<>();
      for (Path jar : installation.files("system", ".jar")) {
        boolean logging = jar.getFileName().toString().startsWith("pax-logging");
        bundles.add(install(jar, logging ? LOGGING_LEVEL : SYSTEM_LEVEL));
      }
      for (List<Path> jars : List.of(before, installation.files("bundles", ".jar"), after)) {
        for (Path jar : jars) {
          bundles.add(install(jar, PRODUCT_LEVEL));
        }
      }
      framework.start();
      for (Bundle bundle : bundles) {
        // Does nothing to an active bundle, and throws the reason for any other.
        bundle.start();
      }
    } finally {
      thread.setContextClassLoader(flat);
    }
  }

  private Bundle install(Path jar, int level) throws BundleException {
    Bundle bundle = framework.getBundleContext().installBundle(jar.toUri().toString());
    bundle.adapt(BundleStartLevel.class).setStartLevel(level);
    bundle.start();
    return bundle;
  }

  /** Waits until the container has stopped, or for the given time. */
  void awaitStop(Optional<Duration> most) throws InterruptedException {
    framework.waitForStop(most.map(time -> Math.max(1, time.toMillis())).orElse(0L));
  }

  /** Stops the container and waits for it. May be called at any time, and more than once. */
  synchronized void stop() throws BundleException, InterruptedException {
    framework.stop();
    framework.waitForStop(STOP_TIMEOUT.toMillis());
  }
}
