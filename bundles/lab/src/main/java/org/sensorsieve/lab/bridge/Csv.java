package org.sensorsieve.lab.bridge;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.Recording;

/** Writes a recording as a logger would: time in seconds, then readings with four decimals. */
public final class Csv {
  private Csv() {}

  /** Replaces the file whole or not at all. A missing sample is an empty cell. */
  public static void write(Recording recording, Path file) throws IOException {
    try {
      AtomicFile.write(
          file,
          bytes -> {
            CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(bytes);
            csv.writeRecord(
                Stream.concat(Stream.of("time"), recording.sensors().stream()).toList());
            if (recording.units().stream().anyMatch(unit -> !unit.isEmpty())) {
              csv.writeRecord(Stream.concat(Stream.of("s"), recording.units().stream()).toList());
            }
            long[] row = {0};
            String[] cells = new String[1 + recording.sensors().size()];
            recording.read(
                1024,
                window -> {
                  for (int t = 0; t < window.length(); t++) {
                    cells[0] =
                        fixed(row[0]++ / window.rate(), 9).stripTrailingZeros().toPlainString();
                    for (int sensor = 0; sensor < window.sensors(); sensor++) {
                      double value = window.value(sensor, t);
                      cells[sensor + 1] =
                          Double.isNaN(value) ? "" : fixed(value, 4).toPlainString();
                    }
                    csv.writeRecord(cells);
                  }
                });
            csv.flush();
          });
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static BigDecimal fixed(double value, int decimals) {
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals);
  }
}
