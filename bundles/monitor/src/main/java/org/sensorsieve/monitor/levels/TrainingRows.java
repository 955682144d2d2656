package org.sensorsieve.monitor.levels;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/** The rows of a group that a model can be learnt from, as the logs stand at one moment. */
public final class TrainingRows {
  /** A new model judges the last windows at once, so it does not learn from them. */
  public static final int HELD_BACK = LevelWindows.JUDGED_AT_ONCE * Sheet.WINDOW;

  /** Rows that were recorded, with the units that the source names. */
  private record Logged(List<String> sensors, List<String> units, Window samples)
      implements Recording {
    @Override
    public String name() {
      return "the data from " + samples.start();
    }

    @Override
    public double rate() {
      return samples.rate();
    }

    @Override
    public Optional<Instant> began() {
      return Optional.of(samples.start());
    }

    @Override
    public void read(int rows, Consumer<Window> consumer) {
      Recording.of(name(), sensors, samples).read(rows, consumer);
    }
  }

  private final SlowTagLogs levels;
  private final SlowGroup group;
  private final Set<String> hidden;
  private final List<Sheet.Stretch> stretches;

  /**
   * Finds the rows that all sensors have. Where those are fewer than needed, the last quarter of
   * the sensors to begin are not waited for.
   *
   * @param hidden the tags whose values are withheld
   */
  public TrainingRows(SlowTagLogs levels, SlowGroup group, Set<String> hidden, long needed) {
    this.levels = levels;
    this.group = group;
    this.hidden = Set.copyOf(hidden);
    synchronized (levels) {
      Sheet sheet = new Sheet(levels, group);
      List<TagLog> used =
          levels.logs(group.sensors().stream().filter(tag -> !hidden.contains(tag)).toList());
      long trusted = used.stream().mapToLong(log -> log.trustedFrom).max().orElse(Series.NEVER);
      long[] begins =
          used.stream()
              .filter(log -> log.series.size() > 0)
              .mapToLong(log -> Math.max(trusted, log.series.time(0) - group.step() / 2))
              .sorted()
              .toArray();
      List<Sheet.Stretch> ofAll =
          begins.length == 0 ? List.of() : sheet.stretches(begins[begins.length - 1]);
      stretches =
          begins.length == 0 || rows(ofAll) >= needed
              ? ofAll
              : sheet.stretches(begins[(begins.length - 1) * 3 / 4]);
    }
  }

  public long rows() {
    return rows(stretches);
  }

  /** The newest rows, at most so many, but for the very last ones. */
  public List<Recording> recordings(long most, long heldBack) {
    Deque<Recording> recordings = new ArrayDeque<>();
    synchronized (levels) {
      Sheet sheet = new Sheet(levels, group);
      List<String> tags = group.tags();
      List<String> units = tags.stream().map(levels::unit).toList();
      long spare = heldBack;
      long left = most;
      for (int s = stretches.size() - 1; s >= 0 && left > 0; s--) {
        Sheet.Stretch stretch = stretches.get(s);
        long end = Math.max(0, stretch.rows() - spare);
        spare -= stretch.rows() - end;
        int count = (int) Math.min(end, left);
        left -= count;
        if (count >= Sheet.WINDOW) {
          recordings.addFirst(
              new Logged(
                  tags,
                  units,
                  sheet
                      .rows(stretch.first() + (end - count) * group.step(), count)
                      .without(tags, hidden)));
        }
      }
    }
    return List.copyOf(recordings);
  }

  private static long rows(List<Sheet.Stretch> stretches) {
    return stretches.stream().mapToLong(Sheet.Stretch::rows).sum();
  }
}
