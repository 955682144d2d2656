package org.sensorsieve.itests.containers;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.FrameworkWiring;

/** The framework, as the tests inside it use it. */
record Bundles(BundleContext context) {
  private static final String OURS = "org.sensorsieve.";

  /** Our bundles' names, such as "monitor", without the common prefix. */
  List<String> ours() {
    return Arrays.stream(context.getBundles())
        .map(bundle -> String.valueOf(bundle.getSymbolicName()))
        .filter(name -> name.startsWith(OURS))
        .map(name -> name.substring(OURS.length()))
        .sorted()
        .toList();
  }

  Bundle our(String name) {
    return named(OURS + name);
  }

  Bundle named(String symbolicName) {
    return Arrays.stream(context.getBundles())
        .filter(bundle -> symbolicName.equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(symbolicName + " is not installed"));
  }

  Bundle start(Path jar) throws BundleException {
    Bundle bundle = context.installBundle(jar.toUri().toString());
    bundle.start();
    return bundle;
  }

  void startOurs() throws BundleException {
    for (String name : ours()) {
      our(name).start();
    }
  }

  /** Rewires whatever used a bundle that was updated or removed, and waits for that. */
  void refresh(Bundle bundle) throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    context
        .getBundle(0)
        .adapt(FrameworkWiring.class)
        .refreshBundles(List.of(bundle), event -> done.countDown());
    if (!done.await(Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new AssertionError("The refresh of " + bundle + " hangs");
    }
  }

  /** Waits for a service. */
  Object service(String type, @Nullable String filter) throws Exception {
    ServiceReference<?>[] found =
        Wait.until(
            "the service " + type,
            () -> context.getAllServiceReferences(type, filter),
            Objects::nonNull);
    return context.getService(found[0]);
  }
}
