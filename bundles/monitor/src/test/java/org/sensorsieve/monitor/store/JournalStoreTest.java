package org.sensorsieve.monitor.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.data.InputException;

class JournalStoreTest {
  private static final String HEADER = "{\"format\":\"sensorsieve-journal\",\"version\":1}\n";
  private static final String ENTRY =
      "{\"sequence\":1,\"time\":\"2026-01-02T03:04:05Z\",\"sensor\":\"S11\",\"event\":\"faulty\",\"user\":\"\",\"detail\":\"spike\"}\n";

  @TempDir Path directory;

  @Test
  void readsVersionOneOfEachFormat() throws IOException {
    write("journal/000000000001.jsonl", HEADER + ENTRY);
    write(
        "state.json",
        """
        {"format":"sensorsieve-state","version":1,"sensors":["S11","S12"],"outOfService":["S12"],
         "flags":[{"sensor":"S11","probability":0.99,"reason":"r","kind":"spike","onset":"2026-01-02T03:00:00Z","size":1.5}],
         "alarms":[{"subject":"sensor","sensor":"S11","active":true,"acknowledged":true,"shelved":false,
           "changed":"2026-01-02T03:04:05Z","message":"m","user":"u","comment":"c"}]}
        """);
    write(
        "index.json",
        """
        {"format":"sensorsieve-models","version":1,"imported":"",
         "models":[{"number":3,"created":"2026-01-01T00:00:00Z","active":true,"note":"n"}]}
        """);
    JournalStore archive = JournalStore.open(directory);
    ModelStore store = new ModelStore(directory);
    store.load();
    assertThat(archive.newest(5))
        .containsExactly(
            new JournalRecord(
                1, Instant.parse("2026-01-02T03:04:05Z"), "S11", "faulty", "", "spike"));
    assertThat(archive.saved().flags().get(0).fault())
        .contains(new Fault(FaultKind.SPIKE, 1.5, Instant.parse("2026-01-02T03:00:00Z")));
    assertThat(archive.saved().outOfService()).containsExactly("S12");
    assertThat(archive.saved().alarms().get(0).user()).isEqualTo("u");
    assertThat(store.active()).hasValue(3);
  }

  @ParameterizedTest
  @CsvSource({"state.json, sensorsieve-state", "journal/000000000001.jsonl, sensorsieve-journal"})
  void refusesANewerFormat(String file, String format) throws IOException {
    write(file, "{\"format\":\"" + format + "\",\"version\":2}\n");
    assertThatThrownBy(() -> JournalStore.open(directory))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("format version 2");
  }

  @Test
  void aWriteCutShortAtAnyByteLosesOnlyThatEntry() throws IOException {
    String whole = HEADER + ENTRY;
    for (int length = 0; length <= whole.length(); length += 3) {
      write("journal/000000000001.jsonl", whole.substring(0, length));
      JournalStore archive = JournalStore.open(directory);
      archive.add(Instant.EPOCH, "a\nb", "next", "", "");
      archive.commit(SavedState.EMPTY);
      assertThat(JournalStore.open(directory).newest(9))
          .extracting(JournalRecord::sensor)
          .isEqualTo(length == whole.length() ? List.of("a\nb", "S11") : List.of("a\nb"));
    }
  }

  @Test
  void keepsTheNewestEntriesAndLittleMore() {
    JournalStore archive = JournalStore.open(directory);
    archive.keep(2000);
    for (int i = 0; i < 5000; i++) {
      archive.add(Instant.EPOCH, "", "e", "", "");
      if (i % 700 == 0) {
        archive.commit(SavedState.EMPTY);
      }
    }
    archive.commit(SavedState.EMPTY);
    List<JournalRecord> entries = JournalStore.open(directory).newest(Integer.MAX_VALUE);
    assertThat(entries.size()).isBetween(2000, 2200);
    assertThat(entries)
        .extracting(JournalRecord::sequence)
        .startsWith(5000L, 4999L)
        .doesNotHaveDuplicates();
  }

  @Test
  void entriesWaitInMemoryWhileTheDiskRefusesThem() throws IOException {
    JournalStore archive = JournalStore.open(directory);
    write("journal", "a file where the folder should be");
    archive.add(Instant.EPOCH, "", "first", "", "");
    assertThat(archive.commit(SavedState.EMPTY)).isFalse();
    assertThat(archive.trouble().orElseThrow()).contains("cannot be written");
    assertThat(archive.newest(9)).hasSize(1);

    Files.delete(directory.resolve("journal"));
    archive.add(Instant.EPOCH, "", "second", "", "");
    assertThat(archive.commit(SavedState.EMPTY)).isTrue();
    assertThat(JournalStore.open(directory).newest(9))
        .extracting(JournalRecord::event)
        .containsExactly("second", "first");
  }

  /** {@code -Dkills=20} runs it for longer. */
  @Test
  void nothingThatWasCommittedIsLostToAKill() throws Exception {
    Random random = new Random(1);
    for (int kill = 0; kill < Integer.getInteger("kills", 3); kill++) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      Process writer =
          new ProcessBuilder(
                  java,
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Writer.class.getName(),
                  directory.toString())
              .start();
      long committed = 0;
      try (BufferedReader out = writer.inputReader()) {
        for (int lines = 5 + random.nextInt(50); lines > 0; lines--) {
          committed = Long.parseLong(out.readLine());
        }
      } finally {
        writer.destroyForcibly().waitFor();
      }
      JournalStore archive = JournalStore.open(directory);
      List<JournalRecord> entries = archive.newest(Integer.MAX_VALUE);
      assertThat(entries.get(0).sequence())
          .isGreaterThanOrEqualTo(committed)
          .isEqualTo(entries.size());
      assertThat(Long.parseLong(archive.saved().sensors().get(0)))
          .isBetween(committed, entries.get(0).sequence());
    }
  }

  /** Commits without end, and prints what it has committed. */
  static final class Writer {
    public static void main(String[] arguments) {
      JournalStore archive = JournalStore.open(Path.of(arguments[0]));
      while (true) {
        String sequence = "" + archive.add(Instant.EPOCH, "", "e", "", "x".repeat(5000)).sequence();
        archive.commit(
            new SavedState(List.of(sequence), List.of(), List.of(), List.of(), Map.of(), ""));
        System.out.println(sequence);
      }
    }
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    Files.writeString(directory.resolve(name), text);
  }

  @Test
  void aSensorsEntriesAreFoundInAllFilesInGroupsAndWhileTheyWait() {
    JournalStore archive = JournalStore.open(directory);
    archive.keep(3000);
    for (int i = 0; i < 5000; i++) {
      // "Aa" and "BB" have one hash.
      archive.add(Instant.EPOCH, i % 500 == 0 ? "Aa" : "BB", "é" + i, "", "");
      if (i % 700 == 0) {
        archive.commit(SavedState.EMPTY);
        assertThat(archive.about("Aa", 1).get(0).event()).isEqualTo("é" + i / 500 * 500);
      }
    }
    archive.addGroup(Instant.EPOCH, List.of("BB", "Aa"), "group", "");
    assertThat(archive.about("Aa", 2))
        .extracting(JournalRecord::event)
        .containsExactly("group", "é4500");
    archive.commit(SavedState.EMPTY);
    for (JournalStore reader : List.of(archive, JournalStore.open(directory))) {
      assertThat(reader.about("Aa", 99))
          .extracting(JournalRecord::event)
          .containsExactly("group", "é4500", "é4000", "é3500", "é3000", "é2500", "é2000");
    }
  }

  @Test
  void aSensorsEntriesAreReadWithoutTheOthers() throws IOException {
    write("journal/000000000001.jsonl", HEADER + ENTRY + ENTRY.replace("S11", "S12"));
    JournalStore archive = JournalStore.open(directory);
    assertThat(archive.about("S11", 9)).hasSize(1);
    write("journal/000000000001.jsonl", HEADER + ENTRY + ENTRY);
    assertThat(archive.about("S11", 9))
        .as("a scan would find the line that was changed behind its back")
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\"b", "a\\", "Brücke/1", "\"sensor\":\"x"})
  void aSensorsEntriesAreFoundWhateverItsName(String sensor) {
    JournalStore archive = JournalStore.open(directory);
    archive.add(Instant.EPOCH, sensor, "e", "", "");
    archive.commit(SavedState.EMPTY);
    assertThat(archive.about(sensor, 9)).hasSize(1);
  }
}
