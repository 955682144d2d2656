package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Times {@code check} without a model on simulated slow tags, of which one gets a bias. */
final class ArchiveBenchmark {
  private static final int TAGS = 100;
  private static final int DAY = 144;
  private static final int YEAR = 365 * DAY;
  private static final int CAUSES = 5;

  private ArchiveBenchmark() {}

  static void report(Bench bench) throws IOException, InterruptedException {
    for (int rows : bench.quick ? List.of(YEAR / 20) : List.of(YEAR, 10 * YEAR)) {
      Path csv = bench.file("archive.csv");
      Path spans = bench.file("spans.csv");
      Path log = bench.file("gc.log");
      write(csv, rows);
      double seconds =
          CommandBenchmarks.time(
              bench, Bench.sieve("-Xmx512m " + GcLog.option(log), "check", csv, "--spans", spans));
      try (Stream<String> lines = Files.lines(spans)) {
        Bench.figure(
            "%d tags, %,d rows, T7 biased in the last quarter".formatted(TAGS, rows),
            "%.0f s; %s; flagged %s",
            seconds,
            GcLog.mostRetained(log),
            lines.skip(1).map(line -> line.substring(0, line.indexOf(','))).toList());
      }
    }
  }

  /** Each tag follows the time of day and a few causes that wander, with noise of its own. */
  private static void write(Path csv, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(Bench.TEST_SEED);
    double[] weights = random.doubles(TAGS * CAUSES, -1, 1).toArray();
    double[] causes = new double[CAUSES];
    try (Writer out = Files.newBufferedWriter(csv)) {
      out.write("time");
      for (int tag = 0; tag < TAGS; tag++) {
        out.write(",T" + tag);
      }
      for (int row = 0; row < rows; row++) {
        causes[0] = Math.sin(2 * Math.PI * row / DAY);
        for (int k = 1; k < CAUSES; k++) {
          causes[k] = 0.995 * causes[k] + 0.1 * random.nextGaussian();
        }
        out.write("\n" + 600L * row);
        for (int tag = 0; tag < TAGS; tag++) {
          double value = 20 + 0.05 * random.nextGaussian();
          for (int k = 0; k < CAUSES; k++) {
            value += weights[tag * CAUSES + k] * causes[k];
          }
          value += tag == 7 && 4 * row > 3 * rows ? 1 : 0;
          out.write("," + Math.round(1000 * value) / 1000.0);
        }
      }
      out.write("\n");
    }
  }
}
