package org.sensorsieve.monitor.levels;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.monitor.host.Time;

/**
 * The recent values of a monitor's slow tags, live and from the source's history. Models are learnt
 * from them and windows are cut from them, so neither depends on when or how a value came. Stamps
 * are nanoseconds. Safe for all threads.
 */
public final class SlowTagLogs {
  /** The most rows of a window, so that it fits into the logs of a folder of any size. */
  public static final int LONGEST_WINDOW = 120;

  /** For each tag: a year of hourly values, so that a model can know all seasons. */
  private static final int USUAL_CAPACITY = 10_000;

  /** For all tags: 32 MB. */
  private static final int BUDGET = 2_000_000;

  /** For each tag however many there are: what a model needs at least. */
  private static final int LEAST_CAPACITY = 512;

  /** A tag that is faster than its model keeps so many values for each row. */
  private static final int VALUES_A_ROW = 4;

  /** A historian that sends nothing for so long is no longer waited for. */
  private static final Duration PAST_PATIENCE = Duration.ofMinutes(2);

  private final Time time;
  private final Map<String, TagLog> logs = new LinkedHashMap<>();
  private final StampGate admission;
  private final UnitChanges units = new UnitChanges();
  private Set<String> declared = Set.of();
  private Duration history = Duration.ZERO;
  private long rowsWanted;

  private long pastAt;
  private long pasts;
  private long changes;
  private boolean heard;

  public SlowTagLogs(Time time) {
    this.time = time;
    admission = new StampGate(time, this::capacity);
  }

  /** Sets how far back history is read. */
  public synchronized void reach(Duration back) {
    history = back;
  }

  /** Says how many rows a training would like. */
  public synchronized void want(long rows) {
    rowsWanted = rows;
  }

  /** How many values are kept of each tag. */
  public synchronized int capacity() {
    long wanted = Math.max(USUAL_CAPACITY, rowsWanted * 4 / 3 + 1);
    return (int) Math.max(LEAST_CAPACITY, Math.min(wanted, BUDGET / Math.max(1, logs.size())));
  }

  /** Names the source's tags. Stored ones that it lacks so far are kept until it names others. */
  public synchronized void declare(List<String> tags) {
    Set<String> named = Set.copyOf(tags);
    if (!named.isEmpty()) {
      for (String tag : declared) {
        if (!named.contains(tag)) {
          admission.forget(log(tag));
          units.forget(tag);
          logs.remove(tag);
        }
      }
      declared = named;
    }
    for (String tag : tags) {
      log(tag).quality = null;
      log(tag).deviceFailure = false;
    }
  }

  /**
   * Says what the model has of a tag.
   *
   * @param step the nanoseconds between its rows, if it is a slow tag; else 0
   * @param unit empty text if the model knows none, and null if it lacks the tag
   */
  public synchronized void modelled(String tag, long step, @Nullable String unit) {
    units.modelled(tag, unit);
    log(tag).spacing = step / VALUES_A_ROW;
  }

  /** Takes a live value. */
  public synchronized void add(String tag, long stamp, double value) {
    TagLog log = log(tag);
    admission.live(tag, log, stamp, value);
    log.badAt = log.bad ? log.badAt : time.nanos();
    log.bad = !Double.isFinite(value);
    heard |= !log.bad;
    changes++;
  }

  /** The source's word on a tag's quality; null if it is good. */
  public synchronized void quality(String tag, @Nullable String reason, boolean deviceFailure) {
    TagLog log = log(tag);
    if (reason != null) {
      log.doubt(newest());
      log.badAt = log.bad ? log.badAt : time.nanos();
    }
    log.bad = reason != null;
    log.quality = reason;
    log.deviceFailure = deviceFailure;
  }

  /** The source's word on a tag's unit. Values from before a change are kept out of training. */
  public synchronized void unit(String tag, String unit) {
    if (unit.isEmpty()) {
      return;
    }
    TagLog log = log(tag);
    if (units.name(tag, log.unit, unit)) {
      // An outage may have hidden the change, and history may yet fill that outage.
      log.trustedFrom = Math.max(log.trustedFrom, newest());
      changes++;
    }
    log.unit = unit;
  }

  /** By tag, why the model cannot judge it in the unit that it has now. */
  public synchronized Map<String, String> inOtherUnits() {
    return units.misfits();
  }

  /** The units that each tag has had, oldest first, if it has had several. */
  public synchronized Map<String, List<String>> unitChanges() {
    return new TreeMap<>(units.named());
  }

  /** Takes in what {@link #unitChanges} gave. */
  public synchronized void unitChanges(Map<String, List<String>> stored) {
    units.named().putAll(stored);
  }

  /** The unit that the source names, or empty text. */
  public synchronized String unit(String tag) {
    return logs.containsKey(tag) ? log(tag).unit : "";
  }

  /** The link has gone, so no value stands until it is back. */
  public synchronized void interrupt() {
    long newest = newest();
    for (TagLog log : logs.values()) {
      log.doubt(newest);
      log.awaitsPast = false;
    }
  }

  /** The link is back. */
  public synchronized void resume() {
    logs.values().forEach(log -> log.doubted &= log.quality != null);
  }

  /** From when a tag's past is wanted. It is waited for from now on. */
  public synchronized OptionalLong askPast(String tag) {
    if (history.isZero()) {
      return OptionalLong.empty();
    }
    TagLog log = log(tag);
    log.pastFrom = Math.min(log.pastFrom, log.series.last());
    log.awaitsPast = true;
    pastAt = time.nanos();
    return OptionalLong.of(
        Math.max(log.pastFrom, ChronoUnit.NANOS.between(Instant.EPOCH, time.now().minus(history))));
  }

  /** Takes a tag's past, in rising order. */
  public synchronized void past(String tag, long[] stamps, double[] values) {
    TagLog log = log(tag);
    log.awaitsPast = false;
    pastAt = time.nanos();
    if (stamps.length > 0) {
      admission.past(tag, log, stamps, values);
      pasts++;

      log.heardAt = pastAt;
      heard = true;
      changes++;
    }
  }

  /** Counts up whenever a tag's past comes. */
  public synchronized long pasts() {
    return pasts;
  }

  /** The values that were dropped for their timestamps since the last call. */
  public synchronized Optional<Strays> takeStrays() {
    return admission.takeStrays();
  }

  /** Whether the past of any of these tags is still on its way. */
  public synchronized boolean awaitsPast(Collection<String> tags) {
    return time.nanos() - pastAt < PAST_PATIENCE.toNanos()
        && logs(tags).stream().anyMatch(log -> log.awaitsPast);
  }

  /** Drops the values of a tag that has turned out to be no slow one. */
  public synchronized void forget(String tag) {
    admission.forget(log(tag));
    log(tag).clear();
    log(tag).bad = false;
  }

  /** Whether a tag has long been known to report on change, however hectic it is just now. */
  public synchronized boolean settledOnChange(String tag) {
    TagLog log = log(tag);
    return log.series.size() > LEAST_CAPACITY && log.profile().onChange();
  }

  /** The usual nanoseconds between a tag's values; 0 while that is not known. */
  public synchronized long step(String tag) {
    return log(tag).profile().cadence().map(Cadence::step).orElse(0L);
  }

  /** Keeps a tag's values so far out of all later training. */
  public synchronized void distrust(String tag) {
    if (logs.containsKey(tag)) {
      log(tag).trustedFrom = log(tag).series.last();
    }
  }

  /** A tag's values in the rows that they are nearest to, and NaN in the others. */
  public synchronized double[] among(String tag, Window rows) {
    long step = Math.round(1e9 / rows.rate());
    long first = ChronoUnit.NANOS.between(Instant.EPOCH, rows.start());
    LevelGrid grid = new LevelGrid(1, new Cadence(step, Math.floorMod(first, step), false), first);
    grid.hold(0, 0);
    log(tag).series.feed(grid, 0, step, first + rows.length() * step);
    return grid.cut(rows.length()).channel(0);
  }

  /** Whether a good value has come since the last call. */
  public synchronized boolean takeHeard() {
    boolean was = heard;
    heard = false;
    return was;
  }

  /** Counts up whenever a value comes. */
  public synchronized long changes() {
    return changes;
  }

  /** Writes the values of the source's tags. Whoever stores them gives them a format version. */
  public synchronized void writeTo(DataOutput out) throws IOException {
    List<String> kept =
        logs.keySet().stream()
            .filter(
                tag -> (declared.isEmpty() || declared.contains(tag)) && log(tag).series.size() > 0)
            .toList();
    out.writeInt(kept.size());
    for (String tag : kept) {
      TagLog log = log(tag);
      out.writeUTF(tag);
      out.writeUTF(log.unit);
      out.writeLong(log.pastFrom);
      out.writeLong(log.trustedFrom);
      out.writeInt(log.series.size());
      for (int i = 0; i < log.series.size(); i++) {
        out.writeLong(log.series.time(i));
        out.writeLong(Double.doubleToRawLongBits(log.series.value(i)));
      }
    }
  }

  /** Takes in what {@link #writeTo} wrote. The time since then is an outage. */
  public synchronized void readFrom(DataInput in) throws IOException {
    for (int tags = in.readInt(); tags > 0; tags--) {
      String tag = in.readUTF();
      TagLog log = log(tag);
      log.unit = in.readUTF();
      log.pastFrom = in.readLong();
      log.trustedFrom = in.readLong();
      for (int left = in.readInt(); left > 0; left--) {
        log.series.put(in.readLong(), Double.longBitsToDouble(in.readLong()));
      }
      admission.watch(tag, log);
    }
    interrupt();
  }

  /** The caller holds this object's lock for as long as it uses them. */
  List<TagLog> logs(Collection<String> tags) {
    return tags.stream()
        .map(tag -> logs.containsKey(tag) ? log(tag) : new TagLog(time.nanos()))
        .toList();
  }

  long now() {
    return time.nanos();
  }

  /** The time of day, in nanoseconds since the epoch. */
  long timeOfDay() {
    return admission.wall();
  }

  private long newest() {
    return logs.values().stream().mapToLong(log -> log.series.last()).max().orElse(Series.NEVER);
  }

  private TagLog log(String tag) {
    return logs.computeIfAbsent(tag, unused -> new TagLog(time.nanos()));
  }
}
