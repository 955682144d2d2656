package org.sensorsieve.itests.extension;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.api.verdict.VerdictSink;

/**
 * Appends a line "monitor sensor status" for each change that it hears of to the file that the
 * framework property {@code example.sink} names.
 */
@Component
public final class FileSink implements VerdictSink {
  private final Path file;
  private final Map<String, Status> heard = new ConcurrentHashMap<>();

  @Activate
  public FileSink(BundleContext context) {
    file = Path.of(context.getProperty("example.sink"));
  }

  @Override
  public void update(MonitorStatus status) {
    StringBuilder lines = new StringBuilder();
    for (SensorStatus sensor : status.sensors()) {
      Verdict verdict = sensor.verdict();
      String key = status.monitor() + " " + verdict.sensor();
      if (heard.put(key, verdict.status()) != verdict.status()) {
        lines.append(key).append(' ').append(verdict.status().label()).append('\n');
      }
    }
    try {
      Files.writeString(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
