package org.sensorsieve.diagnosis.weigh;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.sensorsieve.core.engine.Symptoms;

/**
 * One round of adding evidence, for the whole network. A slight fault stays among the trusted
 * sensors for a while, and bends the predictions of its neighbours. So of the sensors whose sums
 * pass the limit together only the clearest is accused, and its neighbours' evidence since its
 * onset is dropped where it may be an echo.
 */
public final class Weighing {
  /** A neighbour's score from which its evidence may be an echo that matters. */
  private static final double ECHO = 0.4;

  /**
   * The share of the limit down to which a flagged sensor stays accused, so that a fault near the
   * limit does not chatter.
   */
  public static final double STAYS = 0.7;

  /**
   * A sensor that was compared in this round.
   *
   * @param apart whether it met trusted sensors alone, so that what shows is its own
   * @param known whether it was set aside before this round
   * @param flagged whether its flag is up
   * @param neighbours the sensors of the zone in which it is judged
   */
  public record Entry(
      History history,
      Span window,
      Symptoms seen,
      boolean apart,
      boolean known,
      boolean flagged,
      List<Integer> neighbours) {}

  /**
   * The outcome for one sensor.
   *
   * @param accused whether the finding is above the limit and is this sensor's own
   */
  public record Weighed(History history, Finding finding, boolean accused) {}

  private Weighing() {}

  public static Map<Integer, Weighed> of(Map<Integer, Entry> entries, double limit) {
    Map<Integer, Weighed> weighed = new TreeMap<>();
    entries.forEach(
        (sensor, entry) -> {
          History history =
              blind(entry, limit) ? entry.history() : entry.history().with(entry.window(), limit);
          Finding finding = history.weigh(entry.seen(), entry.flagged() ? STAYS * limit : limit);
          weighed.put(sensor, new Weighed(history, finding, entry.apart() && finding.score() > 1));
        });
    // Those that were found apart come first: whatever the others show may be their doing.
    Map<Integer, Instant> newlyAccused = new HashMap<>();
    List<Map.Entry<Integer, Weighed>> order = new ArrayList<>(Map.copyOf(weighed).entrySet());
    order.sort(
        Comparator.<Map.Entry<Integer, Weighed>, Boolean>comparing(e -> !e.getValue().accused())
            .thenComparingDouble(e -> -e.getValue().finding().score())
            .thenComparingInt(Map.Entry::getKey));
    for (Map.Entry<Integer, Weighed> each : order) {
      Entry entry = Objects.requireNonNull(entries.get(each.getKey()));
      Weighed own = each.getValue();
      Finding finding = own.finding();
      Optional<Instant> disturbed =
          own.accused() || finding.score() <= ECHO
              ? Optional.empty()
              : entry.neighbours().stream()
                  .map(newlyAccused::get)
                  .filter(Objects::nonNull)
                  .min(Comparator.naturalOrder());
      if (disturbed.isPresent()) {
        History clean = own.history().before(disturbed.get());
        weighed.put(
            each.getKey(), new Weighed(clean, History.EMPTY.weigh(entry.seen(), limit), false));
      } else if (finding.score() > 1) {
        weighed.put(each.getKey(), new Weighed(own.history(), finding, true));
        Instant onset =
            finding.onsets().getOrDefault(finding.symptoms().clearest(), entry.window().start());
        boolean wasTrusted = !own.accused() || onset.isBefore(entry.window().start());
        if (!entry.known() && wasTrusted) {
          newlyAccused.put(each.getKey(), onset);
        }
      }
    }
    return weighed;
  }

  /**
   * Whether a flag rests on witnesses that are gone. Such windows cannot show a repair, so they
   * must not push the evidence out of the history.
   */
  private static boolean blind(Entry entry, double limit) {
    if (!entry.flagged() || entry.seen().witnessed()) {
      return false;
    }
    Finding known = entry.history().weigh(entry.seen(), STAYS * limit);
    return known.score() > 1 && entry.seen().of(known.symptoms().clearest()).isEmpty();
  }
}
