package org.sensorsieve.itests.containers;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A job that checks a growing archive of slow tags. Its folder of record holds {@code slow.model},
 * the rows in {@code later.csv}, and {@code nightly.state} as the first night left it.
 */
final class NightlyJob {
  /** The lines of the first night: the names, the units and 1,000 rows. */
  private static final int FIRST_LINES = 1002;

  /** Stands for the archive's path in the state file of record. */
  private static final String PLACE = "ARCHIVE";

  private final Path distribution;
  private final Path recorded;
  private final Path work;
  private final Path archive;
  private final Path state;
  private final List<String> lines;

  /** Lays out the archive of the first night. */
  NightlyJob(Path distribution, Path recorded) throws IOException {
    this.distribution = distribution;
    this.recorded = recorded;
    work = Built.scratch("nightly");
    archive = Files.createDirectory(work.resolve("archive"));
    state = work.resolve("nightly.state");
    lines = Files.readAllLines(recorded.resolve("later.csv"));
    Files.write(archive.resolve("1.csv"), lines.subList(0, FIRST_LINES));
  }

  void recordState() throws IOException {
    Files.writeString(
        recorded.resolve("nightly.state"),
        Files.readString(state).replace(archive.toString(), PLACE));
  }

  void restoreState() throws IOException {
    Files.writeString(
        state,
        Files.readString(recorded.resolve("nightly.state"))
            .replace('"' + PLACE + '/', '"' + archive.toString() + '/'));
  }

  /** The logger writes the other rows to the same file. */
  void grow() throws IOException {
    Files.write(archive.resolve("1.csv"), lines);
  }

  /** Runs the job, which must find a faulty sensor. */
  JsonObject run() throws Exception {
    try (Program check =
        new Program(
            work,
            Map.of("JAVA_OPTS", Program.SHORT_LIVED),
            distribution.resolve("sieve"),
            "check",
            archive,
            "--model",
            recorded.resolve("slow.model"),
            "--state",
            state,
            "--json")) {
      if (check.status() != 1) {
        throw new AssertionError("Status " + check.status() + ": " + check.err() + check.out());
      }
      return JsonParser.parseString(check.out()).getAsJsonObject();
    }
  }
}
