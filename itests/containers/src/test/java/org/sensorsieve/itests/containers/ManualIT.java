package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** Holds the manual to the product as it is built. */
class ManualIT {
  @Test
  void itNamesEveryKeyThatABundleDeclaresWithItsDefault() throws IOException {
    List<String> lines = manual().lines().toList();
    List<MatchResult> keys =
        matches("<AD id=\"([^\"]+)\"[^>]*?(?: default=\"([^\"]*)\")?/?>", metatypes());
    assertThat(keys).hasSizeGreaterThan(30);
    for (MatchResult key : keys) {
      String value =
          key.group(2) != null && key.group(2).matches("[\\d.]+")
              ? key.group(2).replaceFirst("\\.0$", "")
              : "";
      assertThat(
              lines.stream()
                  .anyMatch(
                      line -> line.contains("`" + key.group(1) + "`") && line.contains(value)))
          .as("a line with the key %s and its default %s", key.group(1), value)
          .isTrue();
    }
  }

  @Test
  void itNamesEveryOptionOfEveryCommandAndNoneThatIsGone() throws Exception {
    StringBuilder help = new StringBuilder();
    String commands = sieve("--help").replaceAll("(?s).*Commands:|Exit status:.*", "");
    for (MatchResult command : matches("(?m)^  ([a-z]+) ", commands)) {
      help.append(sieve("help", command.group(1)));
    }
    List<String> offered =
        groups("(?<![\\w-])(--[a-z][a-z-]+)", help.toString().replace("[no-]", ""));
    assertThat(groups("(?<![\\w-])(--[a-z][a-z-]+)", manual() + " --help")).containsAll(offered);
    assertThat(offered).containsAll(groups("\\| `(--[a-z-]+)", manual()));
  }

  @Test
  void everyLinkLeadsToAPageAndItsHeading() throws IOException {
    for (Path page : pages()) {
      for (String link : groups("]\\((?!http)([^)]+)\\)", Files.readString(page))) {
        String[] parts = link.split("#", -1);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as("%s in %s", link, page).exists();
        if (parts.length > 1) {
          assertThat(groups("(?m)^#+ (.*)", Files.readString(target)))
              .as("%s in %s", link, page)
              .map(
                  title ->
                      title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
              .contains(parts[1]);
        }
      }
    }
  }

  private static String sieve(Object... arguments) throws Exception {
    Stream<Object> launcher = Stream.of("sh", Built.folder().resolve("sieve"));
    Object[] command = Stream.concat(launcher, Stream.of(arguments)).toArray();
    try (Program program = new Program(Built.target(), Map.of(), command)) {
      assertThat(program.status()).isZero();
      return program.out();
    }
  }

  private static String metatypes() throws IOException {
    StringBuilder all = new StringBuilder();
    for (Path jar : Archives.list(Built.folder().resolve("bundles"))) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry :
            zip.stream().filter(e -> e.getName().startsWith("OSGI-INF/metatype/")).toList()) {
          all.append(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
        }
      }
    }
    return all.toString();
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(Archives.list(Built.root().resolve("docs")));
    pages.removeIf(Files::isDirectory);
    pages.add(Built.root().resolve("README.md"));
    return pages;
  }

  private static String manual() throws IOException {
    StringBuilder all = new StringBuilder();
    for (Path page : pages()) {
      all.append(Files.readString(page));
    }
    return all.toString();
  }

  private static List<String> groups(String pattern, String text) {
    return matches(pattern, text).stream().map(match -> match.group(1)).distinct().toList();
  }

  private static List<MatchResult> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }
}
