package org.sensorsieve.lab.evaluate;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/**
 * Records as one history, in the windows that {@code check} would judge. A record that begins
 * before the one ahead of it ends is moved to that end. Thread-safe.
 */
final class TrialRecords {
  /** Data that needs more of the heap than this share is read anew for each pass. */
  private static final double KEPT_SHARE = 0.25;

  /**
   * One window.
   *
   * @param record the index of its record
   * @param seconds the length of the windows before it
   */
  record Piece(int record, Cut cut, double seconds) {
    double end() {
      return seconds + cut.window().length() / cut.window().rate();
    }
  }

  private final Model model;
  private final List<Recording> records;
  private final List<Piece> kept = new ArrayList<>();
  private final boolean[] present;
  private double seconds;

  TrialRecords(Model model, List<Recording> records) {
    this.model = model;
    this.records = List.copyOf(records);
    this.records.forEach(this::requireMatch);
    present = new boolean[model.sensors().size()];
    double room = KEPT_SHARE * Runtime.getRuntime().maxMemory() / Double.BYTES / present.length;
    cut(
        piece -> {
          seconds = piece.end();
          for (int s = 0; s < present.length; s++) {
            present[s] |= !piece.cut().absent().contains(s);
          }
          if (seconds * model.rate() <= room) {
            kept.add(piece);
          } else {
            kept.clear();
          }
        });
    if (seconds == 0) {
      throw new InputException(
          "A diagnosis needs a stretch of %d samples, and there is none in %s. Use a longer recording."
              .formatted(model.shortestWindow(), name()));
    }
  }

  String name() {
    return records.get(0).name()
        + (records.size() > 1 ? " and " + (records.size() - 1) + " more" : "");
  }

  int records() {
    return records.size();
  }

  double seconds() {
    return seconds;
  }

  /** Whether any window has data of a sensor. */
  boolean has(int sensor) {
    return present[sensor];
  }

  void read(Consumer<Piece> consumer) {
    if (kept.isEmpty()) {
      cut(consumer);
    } else {
      kept.forEach(consumer);
    }
  }

  private void requireMatch(Recording record) {
    if (Arrays.stream(Windowing.match(model.sensors(), record.sensors())).allMatch(c -> c < 0)) {
      throw new InputException(
          record.name() + " has none of the sensors that were trained on. Leave it out.");
    }
    if (Windowing.tooSlow(record.rate(), model)) {
      throw new InputException(
          "%s is slower than the training data. Give --resample %s."
              .formatted(record.name(), record.rate()));
    }
  }

  private void cut(Consumer<Piece> consumer) {
    var clock =
        new Object() {
          Instant end = Instant.MIN;
          Duration shift = Duration.ZERO;
          double seconds;
        };
    for (int index = 0; index < records.size(); index++) {
      int record = index;
      clock.shift = Duration.ZERO;
      Windowing.read(
          records.get(record),
          model,
          cut -> {
            if (!cut.judgeable()) {
              return;
            }
            Instant start = cut.window().start();
            if (start.plus(clock.shift).isBefore(clock.end)) {
              clock.shift = Duration.between(start, clock.end);
            }
            Window window = cut.window().startingAt(start.plus(clock.shift));
            Piece piece = new Piece(record, new Cut(window, cut.absent(), true), clock.seconds);
            clock.end = window.time(window.length());
            clock.seconds = piece.end();
            consumer.accept(piece);
          });
    }
  }
}
