package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.data.Logging;
import org.sensorsieve.core.data.Logging.Style;
import org.sensorsieve.recordings.input.SizeLimits;

/** What one pass learns of how each tag is logged, in bounded memory. */
final class LevelSurvey implements Scattered.Listener {
  /** The earliest readings of all tags together, in about 30 MB. */
  private static final int KEPT = 1 << 19;

  private static final int MOST_EACH = 4096;
  private static final int FEWEST_EACH = 16;

  /** In fewer rows, a tag with too few stamps to tell a rhythm may well be polled. */
  private static final int MANY_ROWS = 4 * Cadence.FEWEST_STAMPS;

  private record Reading(long time, double value) {}

  /** One tag. Times are nanoseconds. */
  static final class Tag {
    private final PriorityQueue<Reading> earliest =
        new PriorityQueue<>(Comparator.comparingLong(Reading::time).reversed());
    private long[] stamps = new long[0];
    private long previous = Long.MIN_VALUE;
    final Extent extent = new Extent();
    long count;
    long first = Long.MAX_VALUE;

    boolean ascending = true;

    /** Whether different readings often share a time, as those of two sensors would. */
    boolean clashing;

    Optional<Cadence> cadence = Optional.empty();

    private void settle() {
      List<Reading> sorted =
          earliest.stream().sorted(Comparator.comparingLong(Reading::time)).toList();
      earliest.clear();
      stamps = sorted.stream().mapToLong(Reading::time).toArray();
      double[] values = sorted.stream().mapToDouble(Reading::value).toArray();
      cadence = Cadence.of(stamps, values);
      long clashes =
          IntStream.range(1, stamps.length)
              .filter(
                  i -> stamps[i] == stamps[i - 1] && Double.compare(values[i], values[i - 1]) != 0)
              .count();
      clashing = !SizeLimits.isRare(clashes, stamps.length);
    }

    /** How it is logged, on a grid of so many rows. */
    Logging logging(long origin, long step, long rows) {
      if (count == 0) {
        return new Logging(Style.UNTOLD, rows);
      }
      Style style =
          cadence
              .map(
                  own -> own.onChange() ? Style.ON_CHANGE : isOn(own) ? Style.POLLED : Style.UNTOLD)
              .orElse(rows >= MANY_ROWS ? Style.SELDOM : Style.UNTOLD);
      return new Logging(style, Math.floorDiv(Math.max(first, origin) - origin + step / 2, step));
    }

    /** Whether each step of a grid has its reading, but for outages and a few wrong stamps. */
    boolean isOn(Cadence grid) {
      return cadence.filter(own -> own.step() == grid.step() && own.isEven(stamps)).isPresent();
    }
  }

  private final List<Tag> tags;
  private final int room;

  private LevelSurvey(int count) {
    tags = Stream.generate(Tag::new).limit(count).toList();
    room = Math.max(FEWEST_EACH, Math.min(MOST_EACH, KEPT / count));
  }

  static List<Tag> of(int count, Scattered.Readings readings) throws IOException {
    LevelSurvey survey = new LevelSurvey(count);
    readings.scan(survey);
    survey.tags.forEach(Tag::settle);
    return survey.tags;
  }

  /**
   * To the microsecond that a count of seconds holds. Times past the year 2262 all come out as one.
   */
  static long nanos(double seconds) {
    long most = Long.MAX_VALUE / 1000;
    return 1000 * Math.max(-most, Math.min(most, Math.round(seconds * 1e6)));
  }

  @Override
  public void reading(long line, int sensor, double seconds, double value) {
    Tag tag = tags.get(sensor);
    long time = nanos(seconds);
    tag.count++;
    tag.first = Math.min(tag.first, time);
    tag.extent.add(seconds);
    tag.ascending &= time >= tag.previous;
    tag.previous = time;
    if (tag.earliest.size() == room && time < tag.earliest.element().time()) {
      tag.earliest.remove();
    }
    if (tag.earliest.size() < room) {
      tag.earliest.add(new Reading(time, value));
    }
  }
}
