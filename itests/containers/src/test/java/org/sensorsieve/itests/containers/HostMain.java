package org.sensorsieve.itests.containers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;

/**
 * A plain Felix with the bundles that its arguments name, set up by the system properties. It ends
 * with its input, so it cannot be orphaned.
 */
public final class HostMain {
  private HostMain() {}

  public static void main(String[] jars) throws Exception {
    Map<String, String> properties = new HashMap<>();
    System.getProperties().forEach((key, value) -> properties.put("" + key, "" + value));
    Framework felix =
        ServiceLoader.load(FrameworkFactory.class)
            .findFirst()
            .orElseThrow()
            .newFramework(properties);
    felix.start();
    List<Bundle> bundles = new ArrayList<>();
    for (String jar : jars) {
      bundles.add(felix.getBundleContext().installBundle(Path.of(jar).toUri().toString()));
    }
    for (Bundle bundle : bundles) {
      if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
        bundle.start();
      }
    }
    System.in.readAllBytes();
    System.exit(0);
  }
}
