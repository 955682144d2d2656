package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.store.CsvRecorder;

/** The recording of live data that a user has asked for, if there is one. */
final class LiveRecording {
  private static final Duration LONGEST = Duration.ofDays(7);

  private final StatusBoard board;
  private final Gauges gauges;
  private @Nullable CsvRecorder recorder;

  LiveRecording(StatusBoard board, Gauges gauges) {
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
    board.note("", "recording", user, Wording.seconds(length) + " to " + target + ".");
  }

  synchronized void add(List<Chunk> chunks) {
    for (Chunk chunk : chunks) {
      if (recorder == null) {
        return;
      }
      try {
        if (!chunk.sensors().equals(recorder.sensors())) {
          end("the source's sensors have changed");
        } else {
          recorder.add(chunk.samples());
          if (recorder.complete()) {
            end("");
          }
        }
      } catch (IOException e) {
        end(String.valueOf(e.getMessage()));
      }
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
