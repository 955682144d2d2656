package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.Cursor;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.route.Inflow;
import org.sensorsieve.monitor.store.CsvRecorder;

/** The recording of live data that a user has asked for, if there is one. */
final class LiveRecording {
  private static final Duration LONGEST = Duration.ofDays(7);

  private final StatusBoard board;
  private final Gauges gauges;
  private final SlowTagLogs levels;
  private @Nullable CsvRecorder recorder;
  private @Nullable Cursor cursor;

  LiveRecording(StatusBoard board, Gauges gauges, SlowTagLogs levels) {
    this.levels = levels;
    this.board = board;
    this.gauges = gauges;
  }

  synchronized boolean active() {
    return recorder != null;
  }

  synchronized void start(Path file, List<String> sensors, Duration length, String user) {
    if (recorder != null) {
      throw new InputException(
          "A recording to " + recorder.file() + " is under way. Wait for its end.");
    }
    if (length.toSeconds() < 1 || length.compareTo(LONGEST) > 0) {
      throw new InputException("A recording must last from 1 second to 7 days.");
    }
    if (sensors.isEmpty()) {
      throw new InputException("There is nothing to record yet. " + board.status().reason());
    }
    Path target = file.toAbsolutePath().normalize();
    try {
      recorder = new CsvRecorder(target, sensors, length);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(target + " exists already. Name a new file.", e);
    } catch (IOException e) {
      throw new InputException(
          target + " cannot be created. Check that its folder exists and may be written to.", e);
    }
    cursor = null;
    board.note("", "recording", user, Wording.seconds(length) + " to " + target + ".");
  }

  /** Writes the rows of the fastest group, with the values of slow tags in them. */
  synchronized void add(Inflow inflow, Stream<SlowGroup> slow, Duration lateness) {
    if (recorder == null || inflow.tags().isEmpty()) {
      return;
    }
    if (!inflow.tags().equals(recorder.sensors())) {
      end("the source's sensors have changed");
      return;
    }
    if (!inflow.streams().isEmpty()) {
      inflow
          .streams()
          .get(0)
          .poll()
          .chunks()
          .forEach(chunk -> write(chunk.sensors(), chunk.samples()));
      return;
    }
    Cursor rows = Objects.requireNonNullElseGet(cursor, () -> new Cursor(levels, lateness));
    cursor = rows;
    slow.min(Comparator.comparingLong(SlowGroup::step))
        .ifPresent(
            group -> {
              for (Optional<Window> row = rows.peek(group, 1, 1);
                  row.isPresent() && recorder != null;
                  row = rows.peek(group, 1, 1)) {
                rows.moveTo(row.get().time(1));
                write(group.tags(), row.get());
              }
            });
  }

  private void write(List<String> names, Window rows) {
    if (recorder == null) {
      return;
    }
    double[][] channels =
        recorder.sensors().stream()
            .map(
                tag ->
                    names.contains(tag)
                        ? rows.channel(names.indexOf(tag))
                        : levels.among(tag, rows))
            .toArray(double[][]::new);
    try {
      recorder.add(Window.adopt(rows.start(), rows.rate(), channels));
      if (recorder.complete()) {
        end("");
      }
    } catch (IOException e) {
      end(String.valueOf(e.getMessage()));
    }
  }

  /** Closes the file; {@code early} is why it is cut short, or empty. */
  synchronized void end(String early) {
    CsvRecorder ended = recorder;
    recorder = null;
    if (ended == null) {
      return;
    }
    String why = early;
    try {
      ended.close();
    } catch (IOException e) {
      why = String.valueOf(e.getMessage());
    }
    String detail =
        ended.rows()
            + " rows in "
            + ended.file()
            + (why.isEmpty() ? "." : ", cut short: " + why + ".");
    if (!why.isEmpty()) {
      gauges.notice("recording", "The recording has ended with " + detail);
    }
    board.note("", "recorded", "", detail);
  }
}
