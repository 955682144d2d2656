package org.sensorsieve.monitor.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.data.Window;

class SpoolsTest {
  private static final List<String> SENSORS = List.of("a", "b", "c");
  private static final int NEEDED = 10_000;
  private static final int CHUNK = 1000;

  /** Rows are seconds, and b and c begin to report at the given ones. */
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0",
    "2400, 0, 0",
    "4500, 0, 4500",
    "3000, 7000, 7000",
    "4500, 11000, 4500",
    "0, 12000, 0"
  })
  void aLateSensorStartsTheCollectionAgainButNotForEver(
      int b, int c, int begins, @TempDir Path folder) throws IOException {
    Spools spools = new Spools(folder);
    int[] first = {0, b, c};
    for (int from = 0; from < 2 * NEEDED; from += CHUNK) {
      double[][] rows = new double[first.length][CHUNK];
      for (int s = 0; s < first.length; s++) {
        Arrays.fill(rows[s], 0, Math.max(0, Math.min(CHUNK, first[s] - from)), Double.NaN);
      }
      spools.add(SENSORS, Window.adopt(Instant.ofEpochSecond(from), 1, rows), false, NEEDED);
    }
    Spool spool = spools.find(SENSORS, 1).orElseThrow();
    assertThat(spool.rows()).isEqualTo(NEEDED);
    assertThat(spool.recordings(Set.of(), 1))
        .singleElement()
        .matches(data -> data.name().endsWith(Instant.ofEpochSecond(begins).toString()));
    assertThat(folder.toFile().list()).hasSize(1);
    spools.close();
  }
}
