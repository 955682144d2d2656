package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the build has made. The system properties {@code it.*} say where. */
final class Built {
  private Built() {}

  static Path root() {
    return Path.of(System.getProperty("it.root"));
  }

  static Path target() {
    return root().resolve("itests/containers/target");
  }

  static Path folder() {
    return root().resolve("features/felix/target/sensorsieve");
  }

  /** What a release wrote and offered, and an extension that was built against it. */
  static Path released(String release) {
    return root().resolve("itests/containers/src/test/resources/release-" + release);
  }

  /** "sensorsieve" and the version, which begins each archive's name and is its top folder. */
  static String name() {
    return "sensorsieve-" + System.getProperty("it.version");
  }

  static Path zip(String kind) {
    return root().resolve("features/felix/target/" + name() + "-" + kind + ".zip");
  }

  static Path deb() {
    return root().resolve("features/debian/target/" + name().replaceFirst("-", "_") + "_all.deb");
  }

  static Path kar() {
    return root().resolve("features/karaf/target/" + name() + ".kar");
  }

  /** The bundle of a module of itests. */
  static Path fixture(String module) {
    return root()
        .resolve(
            "itests/%s/target/sensorsieve-itests-%s-%s.jar"
                .formatted(module, module, System.getProperty("it.version")));
  }

  /** A file of the local Maven repository. */
  static Path artifact(String group, String name, String version, String type) {
    return Path.of(System.getProperty("it.repository"))
        .resolve(group.replace('.', '/') + "/" + name + "/" + version)
        .resolve(name + "-" + version + "." + type);
  }

  static Path healthChecks() {
    return artifact("org.apache.felix", "org.apache.felix.healthcheck.api", "2.0.4", "jar");
  }

  static Path karaf() {
    return artifact("org.apache.karaf", "apache-karaf", System.getProperty("it.karaf"), "tar.gz");
  }

  /** A new folder in target, which stays for a look at the logs. */
  static Path scratch(String prefix) throws IOException {
    return Files.createTempDirectory(target(), prefix + "-");
  }
}
