package org.sensorsieve.monitor.levels;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.StampScreen;
import org.sensorsieve.monitor.host.Time;

/**
 * Lets values into the logs whose stamps are believed. Each tag has its {@link StampScreen}, and
 * the tags witness each other: no gap is a leap up to where the source is known to be, and a clock
 * that two of them show to be set back is that of the silent ones too. Not safe for several
 * threads.
 */
final class StampGate {
  private final Time time;
  private final IntSupplier capacity;
  private final Map<TagLog, Gate> gates = new HashMap<>();
  private final Set<String> straying = new LinkedHashSet<>();
  private long strayCount;
  private long strayStamp;
  private long numbered;

  /** The latest time that the source has shown, in seconds, less the monitor's ticker then. */
  private double lead = Double.NaN;

  StampGate(Time time, IntSupplier capacity) {
    this.time = time;
    this.capacity = capacity;
  }

  void live(String tag, TagLog log, long stamp, double value) {
    Gate gate = gate(tag, log);
    double before = present();
    gate.brief(stamp / 1e9);
    long strays = strayCount;
    gate.screen.offer(stamp / 1e9, new TagLog.Sample(stamp, value, ++numbered, wall()));
    if (gate.waits() && strays == strayCount && Double.isFinite(value)) {
      log.heardAt = time.nanos();
    }
    gate.noteClaim();
    if (gate.setBack != null) {
      TagLog.Sample first = gate.setBack;
      gate.setBack = null;
      spread(gate, first);
    } else if (present() - before > gate.screen.reach()) {
      review();
    }
  }

  /** Takes values in rising order. */
  void past(String tag, TagLog log, long[] stamps, double[] values) {
    IntStream.Builder kept = IntStream.builder();
    StampScreen<Integer> screen =
        new StampScreen<>(
            false,
            new StampScreen.Listener<>() {
              @Override
              public void believed(Integer index) {
                kept.add(index);
              }

              @Override
              public void stray(Integer index) {
                count(tag, stamps[index]);
              }
            });
    screen.clock(wall() / 1e9);
    screen.vouch(Math.max(present(), wall() / 1e9));
    IntStream.range(0, stamps.length).forEach(i -> screen.offer(stamps[i] / 1e9, i));
    screen.finish();
    int[] believed = kept.build().toArray();
    if (believed.length > 0) {
      long last = log.series.last();
      log.merge(
          Arrays.stream(believed).mapToLong(i -> stamps[i]).toArray(),
          Arrays.stream(believed).mapToDouble(i -> values[i]).toArray(),
          capacity.getAsInt());
      if (log.series.last() > last) {
        gate(tag, log).screen.resume(log.series.last() / 1e9, log.series.size());
        reached(log.series.last());
        review();
      }
    }
  }

  /** Takes on a log that was stored, which may stay silent. */
  void watch(String tag, TagLog log) {
    gates.put(log, new Gate(tag, log));
  }

  /** Drops what waits of a log that is cleared or given up. */
  void forget(TagLog log) {
    gates.remove(log);
    log.claimed = Series.NEVER;
  }

  /** The values that were dropped since the last call, if any were. */
  Optional<Strays> takeStrays() {
    Optional<Strays> strays =
        strayCount == 0
            ? Optional.empty()
            : Optional.of(
                new Strays(strayCount, List.copyOf(straying), Instant.EPOCH.plusNanos(strayStamp)));
    strayCount = 0;
    straying.clear();
    return strays;
  }

  private Gate gate(String tag, TagLog log) {
    return gates.computeIfAbsent(log, unused -> new Gate(tag, log));
  }

  /**
   * Takes the other tags along with one whose clock was set back, if one of them shows the same.
   */
  private void spread(Gate leader, TagLog.Sample first) {
    double to = first.time() / 1e9;
    Predicate<Gate> agrees =
        gate -> gate.screen.lags() && Math.abs(gate.screen.doubted() - to) <= gate.screen.reach();
    List<Gate> others = gates.values().stream().filter(gate -> !gate.equals(leader)).toList();
    if (others.stream().noneMatch(agrees)) {
      return;
    }
    lead = leader.log.series.last() / 1e9 - time.nanos() / 1e9;
    for (Gate gate : others) {
      // One that has gone on undisturbed has a clock of its own.
      if (agrees.test(gate)
          || (gate.lastButOne < first.number() && gate.log.series.last() > first.time())) {
        gate.log.setBack(first.time(), !agrees.test(gate));
        gate.screen.resume(agrees.test(gate) ? Math.min(to, gate.screen.doubted()) : to, 0);
      }
    }
    review();
  }

  private void review() {
    for (Gate gate : gates.values()) {
      if (gate.waits()) {
        gate.brief(gate.screen.doubted());
        gate.screen.review();
        gate.noteClaim();
      }
    }
  }

  private void count(String tag, long stamp) {
    strayCount++;
    strayStamp = stamp;
    straying.add(tag);
  }

  private void reached(long stamp) {
    double shown = stamp / 1e9 - time.nanos() / 1e9;
    lead = lead > shown ? lead : shown;
  }

  /** The source's time in seconds; the monitor's until it has shown one. */
  private double present() {
    return Double.isNaN(lead) ? wall() / 1e9 : lead + time.nanos() / 1e9;
  }

  long wall() {
    return ChronoUnit.NANOS.between(Instant.EPOCH, time.now());
  }

  /** The way into one log. */
  private final class Gate implements StampScreen.Listener<TagLog.Sample> {
    final StampScreen<TagLog.Sample> screen = new StampScreen<>(false, this);
    final String tag;
    final TagLog log;

    /** The first value after the clock was set back, until the others have heard of it. */
    TagLog.@Nullable Sample setBack;

    /** The numbers of the last two values that were believed. */
    long last;

    long lastButOne;
    private boolean turned;

    Gate(String tag, TagLog log) {
      this.tag = tag;
      this.log = log;
      if (log.series.size() > 0) {
        screen.resume(log.series.last() / 1e9, log.series.size());
      }
    }

    boolean waits() {
      return !Double.isNaN(screen.doubted());
    }

    /**
     * Tells the screen what speaks for a stamp: the other tags, and the monitor's clock if it is
     * near.
     */
    void brief(double stamp) {
      double now = wall() / 1e9;
      screen.step(log.knownStep());
      screen.clock(now);
      screen.vouch(Math.abs(stamp - now) <= screen.reach() ? Math.max(now, present()) : present());
    }

    void noteClaim() {
      log.claimed = waits() && !screen.lags() ? Math.round(screen.doubted() * 1e9) : Series.NEVER;
    }

    @Override
    public void believed(TagLog.Sample sample) {
      if (turned) {
        log.setBack(sample.time(), false);
        setBack = sample;
        turned = false;
      }
      if (log.add(sample, capacity.getAsInt())) {
        log.heardAt = time.nanos();
      }
      lastButOne = last;
      last = sample.number();
      reached(sample.time());
    }

    @Override
    public void stray(TagLog.Sample sample) {
      count(tag, sample.time());
    }

    @Override
    public void setBack(double to) {
      turned = true;
    }
  }
}
