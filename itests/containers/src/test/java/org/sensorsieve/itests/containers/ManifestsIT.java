package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/** What is exported must be kept for ever, so the list is pinned. */
class ManifestsIT {
  @Test
  void thirdPartiesAreOfferedTheApiPackagesAndNoOtherOfOurs() throws IOException {
    List<String> open = new ArrayList<>();
    for (Path jar : ours()) {
      clauses(jar, "Export-Package").stream()
          .filter(clause -> !clause.contains("mandatory:="))
          .map(clause -> clause.split(";", 2)[0])
          .forEach(open::add);
    }

    assertThat(open)
        .containsExactlyInAnyOrder(
            "org.sensorsieve.api.control",
            "org.sensorsieve.api.source",
            "org.sensorsieve.api.strategy",
            "org.sensorsieve.api.verdict");
  }

  @Test
  void amongOurBundlesOnlyTheApiAndTheLibrariesAreImported() throws IOException {
    assertThat(ours()).isNotEmpty();
    for (Path jar : ours()) {
      assertThat(clauses(jar, "Import-Package"))
          .as(jar.toString())
          .noneMatch(clause -> clause.matches("org\\.sensorsieve\\.(?!api|core|lib).*"));
    }
  }

  @Test
  void theFolderHoldsNoLibraryThatCouldTakeThePlaceOfAHosts() throws IOException {
    assertThat(Archives.list(Built.folder().resolve("bundles"))).isEqualTo(ours());
  }

  @Test
  void aHostNeedsNoPackageBeyondJavaOsgiAndServlets() throws IOException {
    for (Path jar : ours()) {
      assertThat(clauses(jar, "Import-Package"))
          .as(jar.toString())
          .filteredOn(clause -> !clause.matches(".*(resolution:=optional|sensorsieve).*"))
          .allMatch(clause -> clause.matches("(javax\\.|org\\.osgi\\.framework;).*"));
    }
  }

  private static List<Path> ours() throws IOException {
    return Archives.list(Built.folder().resolve("bundles")).stream()
        .filter(jar -> jar.getFileName().toString().startsWith("sensorsieve-"))
        .toList();
  }

  private static List<String> clauses(Path jar, String header) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      String value = file.getManifest().getMainAttributes().getValue(header);
      return value == null ? List.of() : List.of(value.replaceAll("\"[^\"]*\"", "").split(","));
    }
  }
}
