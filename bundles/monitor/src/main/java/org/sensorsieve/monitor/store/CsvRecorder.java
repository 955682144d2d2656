package org.sensorsieve.monitor.store;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.Window;

/** Writes aligned rows as wide CSV, with a time column and empty cells for missing samples. */
public final class CsvRecorder implements AutoCloseable {
  private final Path file;
  private final List<String> sensors;
  private final Writer out;
  private final double seconds;
  private long rows;
  private boolean complete;

  /** Creates the file, which must not exist. */
  public CsvRecorder(Path file, List<String> sensors, Duration length) throws IOException {
    this.file = file;
    this.sensors = sensors;
    this.seconds = length.toMillis() / 1000.0;
    out = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    out.write(
        sensors.stream().map(CsvRecorder::cell).collect(Collectors.joining(",", "time,", "\n")));
  }

  public Path file() {
    return file;
  }

  public List<String> sensors() {
    return sensors;
  }

  public long rows() {
    return rows;
  }

  /** Whether the file holds as much data as was asked for. */
  public boolean complete() {
    return complete;
  }

  public void add(Window samples) throws IOException {
    long most = Math.round(seconds * samples.rate());
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < samples.length() && rows < most; i++, rows++) {
      line.setLength(0);
      line.append(samples.time(i).plusNanos(500).truncatedTo(ChronoUnit.MICROS));
      for (int s = 0; s < sensors.size(); s++) {
        line.append(',');
        if (!Double.isNaN(samples.value(s, i))) {
          line.append(samples.value(s, i));
        }
      }
      out.append(line.append('\n'));
    }
    out.flush();
    complete = rows >= most;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /** A name that a spreadsheet would run as a formula gets an apostrophe. */
  private static String cell(String name) {
    String text = name.matches("(?s)[=+@\t\r-].*") ? "'" + name : name;
    return text.matches("(?s).*[,;\"\t\r\n].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
