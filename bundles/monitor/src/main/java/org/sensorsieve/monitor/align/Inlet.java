package org.sensorsieve.monitor.align;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.monitor.host.Wording;

/**
 * Takes in the sensors of one subscription. Sources push from any thread; the monitor polls several
 * times a second, and all judging by the clock happens there. Memory is bounded whatever arrives.
 */
public final class Inlet implements Feed {
  /**
   * What one poll found.
   *
   * @param rate NaN until it is known
   * @param heard whether any good value has arrived since the last poll
   * @param troubles the sensors that are silent or of bad quality
   * @param badQuality why, if most sensors are of bad quality
   * @param notices what the integrator should put right, by topic, since the last poll
   */
  public record Poll(
      List<String> sensors,
      double rate,
      List<Chunk> chunks,
      boolean heard,
      Map<String, Trouble> troubles,
      Optional<String> badQuality,
      Map<String, String> notices) {
    /** The poll of a source that is not open. */
    public static final Poll NOTHING =
        new Poll(List.of(), Double.NaN, List.of(), false, Map.of(), Optional.empty(), Map.of());

    /** The rows, with all samples of some sensors missing. */
    public List<Chunk> chunksWithout(Set<String> hidden) {
      return chunks.stream()
          .map(
              chunk ->
                  new Chunk(
                      chunk.sensors(),
                      chunk.samples().without(chunk.sensors(), hidden),
                      chunk.afterBreak()))
          .toList();
    }

    /** The sensors that have given no good value for too long, while others have. */
    public Set<String> silent() {
      return troubles.entrySet().stream()
          .filter(entry -> entry.getValue().lasting())
          .map(Map.Entry::getKey)
          .collect(Collectors.toSet());
    }
  }

  private record Mark(long time, long slot) {}

  /**
   * The values that may wait for a poll; or so many rows, since a wide grid can release half of
   * them at once.
   */
  private static final int MOST_READY = 4_000_000;

  private static final long ROWS_READY = 2048;

  /** A loss of this share begins to blunt the tests. */
  private static final double NOTABLE_LOSS = 0.02;

  private static final int FEWEST_STRAYS = 3;
  private static final long AUDIT_EVERY = 5_000_000_000L;
  private static final long NEVER = Long.MIN_VALUE;

  private final Tally tally = new Tally();
  private final Deque<Chunk> ready = new ArrayDeque<>();
  private final Deque<Mark> marks = new ArrayDeque<>();
  private final FeedWarnings warnings = new FeedWarnings();
  private final Map<String, String> notices = new HashMap<>();
  private final double[] single = new double[1];
  private List<String> names = List.of();
  private Track[] tracks = new Track[0];
  private Attendance attendance = new Attendance(List.of());
  private Holding holding = new Holding(0);
  private Predicate<String> wanted = name -> true;
  private GridFinder finder = new GridFinder(0);
  private @Nullable GridFinder audit;
  private @Nullable SampleBuffer grid;
  private @Nullable String down;
  private long readyValues;
  private double lastRate = Double.NaN;
  private long lastAudit = NEVER;
  private long lastHeard = NEVER;

  /** The next grid begins no sooner than this, by the source's clock. */
  private long earliest = NEVER;

  private boolean heard;

  /** When one sensor was heard, with whatever quality, and since when it has been off the grid. */
  private static final class Track {
    boolean wanted;
    boolean delivered;
    long heard = NEVER;
    long strayingSince = NEVER;
  }

  @Override
  public synchronized void declare(List<String> sensors) {
    List<String> vetted = warnings.vet(sensors);
    if (vetted.equals(names)) {
      return;
    }
    names = vetted;
    holding = new Holding(names.size());
    tracks = new Track[names.size()];
    attendance = new Attendance(names);
    lastRate = Double.NaN;
    for (int s = 0; s < tracks.length; s++) {
      tracks[s] = new Track();
      tracks[s].wanted = wanted.test(names.get(s));
      attendance.want(s, tracks[s].wanted);
    }
    unlock();
    finder = new GridFinder(tracks.length);
  }

  @Override
  public synchronized void sample(int sensor, long timeNanos, double value) {
    single[0] = value;
    block(sensor, timeNanos, single);
  }

  @Override
  public synchronized void block(int sensor, long firstNanos, double[] values) {
    if (values.length == 0) {
      return;
    }
    if (sensor < 0 || sensor >= tracks.length) {
      notices.put("undeclared", "The source sends samples of a sensor that it has not declared.");
      return;
    }
    tally.received += values.length;
    tracks[sensor].delivered = true;
    if (attendance.delivered(sensor, firstNanos, values)) {
      heard = true;
    }
    if (audit != null && !audit.full()) {
      audit.add(sensor, firstNanos, values);
    }
    if (grid != null && grid.place(sensor, firstNanos, values)) {
      discardStrays(sensor);
      return;
    }
    finder.add(sensor, firstNanos, values);
    if (finder.full()) {
      if (grid == null
          || mostAreStraying(track -> track.delivered || track.heard == lastHeard, track -> true)) {
        lock(Double.NaN);
      } else {
        IntStream.range(0, tracks.length).forEach(this::discardStrays);
      }
    }
  }

  @Override
  public synchronized void connected() {
    if (down != null) {
      attendance.excuse();
    }
    down = null;
  }

  @Override
  public synchronized void disconnected(String reason) {

    down = reason;
  }

  @Override
  public void warn(String message) {
    warn(message, message);
  }

  @Override
  public synchronized void warn(String topic, String message) {
    warnings.give(topic, message);
  }

  @Override
  public synchronized void withdraw(String topic) {
    warnings.withdraw(topic);
  }

  @Override
  public synchronized void badQuality(int sensor, String reason, boolean deviceFailure) {
    if (sensor >= 0 && sensor < tracks.length) {
      attendance.quality(sensor, Wording.sentence(reason), deviceFailure);
      holding.release(sensor);
    }
  }

  @Override
  public synchronized void goodQuality(int sensor) {
    if (sensor >= 0 && sensor < tracks.length) {
      attendance.quality(sensor, null, false);
    }
  }

  /** The source's standing warnings. */
  public synchronized List<String> warnings() {
    return warnings.all();
  }

  /**
   * Ends a burst, unless good values have come since the last poll: its rows are all ready, and the
   * next burst gets a grid of its own.
   *
   * @param rate for a burst whose timestamps do not tell it, or NaN
   */
  public synchronized void rest(double rate) {
    if (heard || (grid == null && finder.isEmpty())) {
      return;
    }
    if (grid == null && finder.holdsTrace()) {
      lock(rate);
    }
    if (grid != null) {
      grid.cut(Long.MAX_VALUE);
      attendance.endBurst();
    }
    grid = null;
    unlock();
    finder = new GridFinder(tracks.length);
  }

  /** From now on only these sensors are waited for and missed. */
  public synchronized void want(Set<String> sensors) {
    wanted = sensors.containsAll(names) ? name -> true : sensors::contains;
    for (int s = 0; s < tracks.length; s++) {
      if (tracks[s].wanted != wanted.test(names.get(s))) {
        tracks[s].wanted = !tracks[s].wanted;
        attendance.want(s, tracks[s].wanted);
        if (grid != null) {
          grid.want(s, tracks[s].wanted);
        }
      }
    }
  }

  /**
   * Gives another inlet the samples of a sensor that have no place on a grid yet. The other's rows
   * begin after those that had one: it would take them for lost, while other tags still bring
   * theirs.
   */
  public synchronized void handOver(int sensor, Inlet other, int place) {
    if (grid != null) {
      grid.reached(sensor).ifPresent(other::beginAt);
    }
    finder.handOver(sensor, other, place);
  }

  private synchronized void beginAt(long time) {
    earliest = grid == null ? Math.max(earliest, time) : earliest;
  }

  /** Takes the rows that are complete or overdue; {@code now} is in nanoseconds. */
  public synchronized Poll poll(
      long now, Duration lateness, Duration stale, BiConsumer<String, Long> counters) {
    listen(now);
    long overdue = now - lateness.toNanos();
    Predicate<Track> recent = track -> track.heard != NEVER && track.heard >= overdue;
    // From the last delivery, not from now: a backlog may come all at once, and then nothing.
    Predicate<Track> voting =
        track -> track.heard != NEVER && lastHeard - track.heard <= lateness.toNanos();
    if (finder.ready()
        && (grid == null
            || mostAreStraying(
                voting, track -> track.strayingSince != NEVER && track.strayingSince <= overdue))) {
      lock(Double.NaN);
    }
    if (grid != null) {
      long frontier = grid.frontier(s -> recent.test(tracks[s]));
      grid.follow(frontier);
      marks.add(new Mark(now, frontier));
      long due = NEVER;
      while (marks.getFirst().time() <= overdue) {
        due = Math.max(due, marks.removeFirst().slot());
      }
      grid.cut(due);
      auditRate(grid, now);
    }
    noticeStrays(now - stale.toNanos());
    if (tally.repeated > 8 && tally.repeated > tally.received / 4) {
      notices.put(
          "repeated",
          "Many samples share a timestamp. Give all tags one rate, and timestamps finer than their sampling interval.");
    }
    noticeLoss();
    tally.drainTo(counters);
    Poll poll =
        new Poll(
            names,
            lastRate,
            List.copyOf(ready),
            heard,
            attendance.poll(now, stale, s -> down == null && holding.holds(s)),
            heard ? Optional.empty() : attendance.badQuality(),
            Map.copyOf(notices));
    ready.clear();
    readyValues = 0;
    notices.clear();
    heard = false;
    return poll;
  }

  private void listen(long now) {
    for (int s = 0; s < tracks.length; s++) {
      Track track = tracks[s];
      if (track.delivered) {
        track.heard = now;
        lastHeard = now;
      }
      track.delivered = false;
      if (finder.of(s).isEmpty()) {
        track.strayingSince = NEVER;
      } else if (track.strayingSince == NEVER) {
        track.strayingSince = now;
      }
    }
  }

  /** Whether the source's clock has jumped, as opposed to a few timestamps being wrong. */
  private boolean mostAreStraying(Predicate<Track> voting, Predicate<Track> forLong) {
    int votes = 0;
    for (int s = 0; s < tracks.length; s++) {
      if (voting.test(tracks[s])) {
        votes += finder.of(s).size() >= FEWEST_STRAYS && forLong.test(tracks[s]) ? 1 : -1;
      }
    }
    return votes > 0;
  }

  private void noticeStrays(long longAgo) {
    for (int s = 0; grid != null && s < tracks.length; s++) {
      Track track = tracks[s];
      if (track.wanted
          && track.strayingSince != NEVER
          && track.strayingSince < longAgo
          && track.heard > longAgo) {
        notices.put(
            "strays",
            "The timestamps of "
                + names.get(s)
                + " are too far from the others'. Set its clock, or raise lateness.seconds.");
        return;
      }
    }
  }

  private void noticeLoss() {
    tally
        .loss()
        .filter(share -> share > NOTABLE_LOSS)
        .ifPresent(
            share ->
                notices.put(
                    "loss",
                    "%d%% of the samples are missing from their place in time. Have the source send every sample, stamped to within a third of their interval; if the tags are levels and no vibration, set kind = slow."
                        .formatted(Math.round(100 * share))));
  }

  private void discardStrays(int sensor) {
    if (!finder.of(sensor).isEmpty()) {
      finder.of(sensor).forEach(stray -> tally.late += stray.values.length);
      finder.forget(sensor);
    }
  }

  /** Samples that go missing or collide may mean that the source has changed its rate. */
  private void auditRate(SampleBuffer present, long now) {
    if (audit == null) {
      if (tally.lost + tally.repeated > 0
          && (lastAudit == NEVER || now - lastAudit > AUDIT_EVERY)) {
        audit = new GridFinder(tracks.length);
      }
    } else if (audit.ready()) {
      double rate = audit.rate();
      audit = null;
      lastAudit = now;
      if (Double.isFinite(rate) && !Windowing.sameRate(rate, present.rate())) {
        lastRate = Double.NaN;
        unlock();
      }
    }
  }

  private void unlock() {
    if (grid != null) {
      tally.relocks++;
    }
    grid = null;
    audit = null;
    marks.clear();
  }

  /** Lays a new grid on the deliveries of the probe, at the given rate if they tell none. */
  private void lock(double assumed) {
    GridFinder found = finder;
    finder = new GridFinder(tracks.length);
    double measured = found.rate();
    double rate = Double.isFinite(measured) ? measured : assumed;
    if (!Double.isFinite(rate)) {
      warn(
          "sensorsieve rate",
          "The timestamps of the samples do not advance, so their rate cannot be found. If each burst is one array, set burst.rate.");
      return;
    }
    withdraw("sensorsieve rate");
    lastRate = rate;
    if (grid != null) {
      grid.cut(grid.frontier(s -> true));
    }
    unlock();
    SampleBuffer laid = new SampleBuffer(names, rate, found, earliest, tally, this::keep);
    earliest = NEVER;
    grid = laid;
    for (int s = 0; s < tracks.length; s++) {
      if (!tracks[s].wanted) {
        laid.want(s, false);
      }
    }
    // In turns, so that no sensor runs a long way ahead of the others.
    int longest = IntStream.range(0, tracks.length).map(s -> found.of(s).size()).max().orElse(0);
    for (int i = 0; i < longest; i++) {
      for (int s = 0; s < tracks.length; s++) {
        if (i < found.of(s).size()) {
          laid.place(s, found.of(s).get(i).time, found.of(s).get(i).values);
        }
      }
    }
  }

  private void keep(Chunk cut) {
    Chunk chunk = holding.fill(cut, s -> tracks[s].wanted && down == null, tally);
    ready.add(chunk);
    readyValues += size(chunk);
    while (readyValues > Math.max(MOST_READY, ROWS_READY * names.size()) && ready.size() > 1) {
      long dropped = size(ready.removeFirst());
      readyValues -= dropped;
      tally.dropped += dropped;
      Chunk first = ready.removeFirst();
      ready.addFirst(new Chunk(first.sensors(), first.samples(), true));
      notices.put(
          "dropped", "Samples arrive faster than they can be taken in; the oldest are dropped.");
    }
  }

  private static long size(Chunk chunk) {
    return (long) chunk.samples().sensors() * chunk.samples().length();
  }
}
