package org.sensorsieve.monitor.align;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;

/**
 * The feed of one subscription. Sources push from any thread; the monitor polls several times a
 * second, and all judging by the clock happens there. Memory is bounded whatever arrives.
 */
public final class Inlet implements Feed {
  /**
   * What one poll found.
   *
   * @param rate NaN until it is known
   * @param heard whether any sample has arrived since the last poll
   * @param down the source's word on a broken link
   * @param silent sensors that have fallen silent while others have not
   * @param notices what the integrator should put right, by topic, since the last poll
   */
  public record Poll(
      List<String> sensors,
      double rate,
      List<Chunk> chunks,
      boolean heard,
      Optional<String> down,
      Set<String> silent,
      Map<String, String> notices) {
    /** The poll of a source that is not open. */
    public static final Poll NOTHING =
        new Poll(List.of(), Double.NaN, List.of(), false, Optional.empty(), Set.of(), Map.of());
  }

  private record Mark(long time, long slot) {}

  private static final int MOST_SENSORS = 20_000;
  private static final int MOST_READY = 4_000_000;
  private static final int MOST_WARNINGS = 20;
  private static final int FEWEST_STRAYS = 3;
  private static final long AUDIT_EVERY = 5_000_000_000L;
  private static final long NEVER = Long.MIN_VALUE;

  private final Tally tally = new Tally();
  private final Deque<Chunk> ready = new ArrayDeque<>();
  private final Deque<Mark> marks = new ArrayDeque<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<String, String> notices = new HashMap<>();
  private final double[] single = new double[1];
  private List<String> names = List.of();
  private Track[] tracks = new Track[0];
  private Predicate<String> wanted = name -> true;
  private GridFinder probe = new GridFinder(0);
  private @Nullable GridFinder audit;
  private @Nullable Grid grid;
  private @Nullable String down;
  private long readyValues;
  private long uptime;
  private long lastAudit = NEVER;
  private long lastHeard = NEVER;
  private boolean heard;
  private boolean closed;

  /** One sensor by the clock. */
  private static final class Track {
    boolean wanted;
    boolean delivered;
    boolean silent;
    long heard = NEVER;
    long expectedSince = NEVER;
    long strayingSince = NEVER;
  }

  @Override
  public synchronized void declare(List<String> sensors) {
    if (sensors.equals(names)) {
      return;
    }
    Set<String> distinct = new HashSet<>();
    Optional<String> twice = sensors.stream().filter(name -> !distinct.add(name)).findFirst();
    twice.ifPresent(
        name -> warn("The source names two sensors \"" + name + "\". Names must differ."));
    if (sensors.size() > MOST_SENSORS) {
      warn(
          "The source has "
              + sensors.size()
              + " sensors; a monitor takes "
              + MOST_SENSORS
              + ". Split them.");
    }
    names = twice.isPresent() || sensors.size() > MOST_SENSORS ? List.of() : List.copyOf(sensors);
    tracks = new Track[names.size()];
    for (int s = 0; s < tracks.length; s++) {
      tracks[s] = new Track();
      tracks[s].wanted = wanted.test(names.get(s));
    }
    unlock();
    probe = new GridFinder(tracks.length);
  }

  @Override
  public synchronized void sample(int sensor, long timeNanos, double value) {
    single[0] = value;
    block(sensor, timeNanos, single);
  }

  @Override
  public synchronized void block(int sensor, long firstNanos, double[] values) {
    if (closed || values.length == 0) {
      return;
    }
    if (sensor < 0 || sensor >= tracks.length) {
      notices.put("undeclared", "The source sends samples of a sensor that it has not declared.");
      return;
    }
    tally.received += values.length;
    tracks[sensor].delivered = true;
    heard = true;
    if (audit != null && !audit.full()) {
      audit.add(sensor, firstNanos, values);
    }
    if (grid != null && grid.place(sensor, firstNanos, values)) {
      discardStrays(sensor);
      return;
    }
    probe.add(sensor, firstNanos, values);
    if (probe.full()) {
      if (grid == null
          || mostAreStraying(track -> track.delivered || track.heard == lastHeard, track -> true)) {
        lock();
      } else {
        IntStream.range(0, tracks.length).forEach(this::discardStrays);
      }
    }
  }

  @Override
  public synchronized void connected() {
    down = null;
  }

  @Override
  public synchronized void disconnected(String reason) {
    down = reason;
    heard = false;
  }

  @Override
  public synchronized void warn(String message) {
    if (warnings.add(message) && warnings.size() > MOST_WARNINGS) {
      warnings.remove(warnings.iterator().next());
    }
  }

  /** The source's latest warnings. */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** From now on only these sensors are waited for and missed. */
  public synchronized void want(Set<String> sensors) {
    wanted = sensors.containsAll(names) ? name -> true : sensors::contains;
    for (int s = 0; s < tracks.length; s++) {
      if (tracks[s].wanted != wanted.test(names.get(s))) {
        tracks[s].wanted = !tracks[s].wanted;
        tracks[s].expectedSince = NEVER;
        if (grid != null) {
          grid.want(s, tracks[s].wanted);
        }
      }
    }
  }

  /** Ignores whatever the source still sends. */
  public synchronized void close() {
    closed = true;
    declare(List.of());
    ready.clear();
  }

  /** Takes the rows that are complete or overdue; {@code now} is in nanoseconds. */
  public synchronized Poll poll(
      long now, Duration lateness, Duration stale, BiConsumer<String, Long> counters) {
    Set<String> silent = listen(now, stale.toNanos());
    long overdue = now - lateness.toNanos();
    Predicate<Track> recent = track -> track.heard != NEVER && track.heard >= overdue;
    if (probe.ready()
        && (grid == null
            || mostAreStraying(
                recent, track -> track.strayingSince != NEVER && track.strayingSince <= overdue))) {
      lock();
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
    tally.drainTo(counters);
    Poll poll =
        new Poll(
            names,
            grid == null ? Double.NaN : grid.rate(),
            List.copyOf(ready),
            heard,
            Optional.ofNullable(down),
            silent,
            Map.copyOf(notices));
    ready.clear();
    readyValues = 0;
    notices.clear();
    heard = false;
    return poll;
  }

  private Set<String> listen(long now, long stale) {
    if (heard) {
      // A pause of the whole link counts against no sensor.
      uptime += lastHeard == NEVER ? 0 : Math.min(now - lastHeard, stale / 2);
      lastHeard = now;
    }
    Set<String> silent = new HashSet<>();
    for (int s = 0; s < tracks.length; s++) {
      Track track = tracks[s];
      if (track.delivered) {
        track.heard = now;
        track.silent = false;
      }
      if (track.delivered || track.expectedSince == NEVER) {
        track.expectedSince = uptime;
      }
      track.delivered = false;
      track.silent |= track.wanted && uptime - track.expectedSince > stale;
      if (track.silent) {
        silent.add(names.get(s));
      }
      if (probe.of(s).isEmpty()) {
        track.strayingSince = NEVER;
      } else if (track.strayingSince == NEVER) {
        track.strayingSince = now;
      }
    }
    return silent;
  }

  /** Whether the source's clock has jumped, as opposed to a few timestamps being wrong. */
  private boolean mostAreStraying(Predicate<Track> voting, Predicate<Track> forLong) {
    int votes = 0;
    for (int s = 0; s < tracks.length; s++) {
      if (voting.test(tracks[s])) {
        votes += probe.of(s).size() >= FEWEST_STRAYS && forLong.test(tracks[s]) ? 1 : -1;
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

  private void discardStrays(int sensor) {
    if (!probe.of(sensor).isEmpty()) {
      probe.of(sensor).forEach(stray -> tally.late += stray.values.length);
      probe.forget(sensor);
    }
  }

  /** Samples that go missing or collide may mean that the source has changed its rate. */
  private void auditRate(Grid present, long now) {
    if (audit == null) {
      if (tally.lost + tally.repeated > 0
          && (lastAudit == NEVER || now - lastAudit > AUDIT_EVERY)) {
        audit = new GridFinder(tracks.length);
      }
    } else if (audit.ready()) {
      double rate = audit.rate();
      audit = null;
      lastAudit = now;
      if (Double.isFinite(rate) && !Chunk.sameRate(rate, present.rate())) {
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

  /** Lays a new grid on the deliveries of the probe. */
  private void lock() {
    GridFinder found = probe;
    probe = new GridFinder(tracks.length);
    double rate = found.rate();
    if (!Double.isFinite(rate)) {
      notices.put(
          "rate", "The timestamps of the samples do not advance, so their rate cannot be found.");
      return;
    }
    if (grid != null) {
      grid.cut(grid.frontier(s -> true));
    }
    unlock();
    Grid laid = new Grid(names, rate, found, tally, this::keep);
    grid = laid;
    for (int s = 0; s < tracks.length; s++) {
      if (!tracks[s].wanted) {
        laid.want(s, false);
      }
    }
    // In turns, so that no sensor runs a whole probe ahead of the others.
    int longest = IntStream.range(0, tracks.length).map(s -> found.of(s).size()).max().orElse(0);
    for (int i = 0; i < longest; i++) {
      for (int s = 0; s < tracks.length; s++) {
        if (i < found.of(s).size()) {
          laid.place(s, found.of(s).get(i).time, found.of(s).get(i).values);
        }
      }
    }
  }

  private void keep(Chunk chunk) {
    ready.add(chunk);
    readyValues += size(chunk);
    while (readyValues > MOST_READY && ready.size() > 1) {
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
