package org.sensorsieve.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Verdict;

/** Fails the build if a program written against the released API would break. */
class CompatibilityTest {
  private static final String SAMPLE =
      """
      package org.sensorsieve.api;
      public interface Sample {
        String KEY = "name";
        enum Colour { RED, GREEN }
        record Point(int x) {}
        interface Marked { void mark(); }
        interface Sink { void take(java.util.List<String> items); default void flush() {} }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "a4da726"})
  void theApiKeepsAllThatWasReleased(String release) throws Exception {
    List<String> released =
        Files.readAllLines(Path.of("src/test/resources/api-" + release + ".txt"));
    Path classes =
        Path.of(Verdict.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    assertThat(released).isNotEmpty();
    assertThat(lost(released, classes))
        .as("Released, and no longer true. Add a new type or a default method instead")
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          RED, GREEN              | RED, GREEN, BLUE                                   | constants
          RED, GREEN              | GREEN, RED                                         | constants
          (int x) {}              | (int x, int y) { public Point(int x) { this(x, 0); } } | components
          (int x)                 | (long x)                                           | int x()
          default void flush() {} | default void flush() {} void close();              | abstract methods
          default void flush() {} | void flush();                                      | abstract methods
          interface Sink          | interface Sink extends Marked                      | abstract methods
          default void flush() {} | ''                                                 | flush()
          List<String>            | List<Integer>                                      | take(
          flush() {}              | flush() throws Exception {}                        | flush()
          "name"                  | "id"                                               | KEY = name
          record Point            | record Place                                       | Point
          """)
  void aChangeThatBreaksAProgramIsNamed(String before, String after, String named)
      throws Exception {
    assertThat(lostBy(before, after)).anyMatch(line -> line.contains(named));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          void mark();   | void mark(); default void unmark() {}
          void mark();   | void mark(); static Marked none() { return () -> {}; }
          (int x) {}     | (int x) { public int twice() { return 2 * x; } }
          enum Colour    | enum Shape { ROUND } interface Drain { void empty(); } enum Colour
          """)
  void aDefaultMethodAHelperOrANewTypeIsAllowed(String before, String after) throws Exception {
    assertThat(lostBy(before, after)).isEmpty();
  }

  private List<String> lostBy(String before, String after) throws Exception {
    assertThat(SAMPLE).contains(before);
    return lost(Signatures.of(compiled(SAMPLE)), compiled(SAMPLE.replace(before, after)));
  }

  private static List<String> lost(Collection<String> released, Path classes) throws Exception {
    Collection<String> present = Signatures.of(classes);
    return released.stream().filter(line -> !present.contains(line)).toList();
  }

  private Path compiled(String source) throws Exception {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path file = Files.writeString(classes.resolve("Sample.java"), source);
    String[] arguments = {"-proc:none", "-cp", "" + classes, "-d", "" + classes, "" + file};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return classes;
  }
}
