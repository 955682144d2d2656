package org.sensorsieve.monitor.levels;

import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Cadence;

/**
 * All that is kept of one slow tag. Stamps are nanoseconds of source time, and what ends in "At" is
 * by the monitor's clock. Not safe for several threads.
 */
final class TagLog {
  /**
   * So many rising stamps in a row that are older than the newest mean that the clock was set back.
   */
  private static final int SET_BACK = 3;

  /** The NaN that stands where an outage began, unlike one that came with bad quality. */
  private static final long OUTAGE_BITS = 0x7ff8_0000_0000_0ff0L;

  /** The values after which the profile is found again, once there are many. */
  private static final int PROFILE_EVERY = 256;

  final Series series = new Series();
  String unit = "";

  /** Values that are closer than this are thinned out. */
  long spacing;

  /** From when its past is still to be read; {@code Long.MAX_VALUE} if it is not. */
  long pastFrom = Series.NEVER;

  /** Before this it was faulty, or was another sensor. */
  long trustedFrom = Series.NEVER;

  /** Since when changes may have been missed, until the next value tells. */
  long missedFrom = Series.NEVER;

  /** Whether its last value no longer stands: the link or its quality has gone since. */
  boolean doubted;

  boolean awaitsPast;
  long heardAt;
  long badAt;
  boolean bad;
  @Nullable String quality;
  boolean deviceFailure;
  private long lastLive = Series.NEVER;
  private int behind;
  private int unprofiled;
  private @Nullable Profile profile;

  TagLog(long now) {
    heardAt = now;
  }

  /** Takes a live value, and tells whether it is a good one that is news. */
  boolean add(long time, double value, int capacity) {
    long last = series.last();
    // Each new subscription may begin with the same old value.
    behind = time >= last ? 0 : time > lastLive ? behind + 1 : 1;
    lastLive = time;
    if (behind >= SET_BACK) {
      series.remove(series.from(time), series.size());
      trustedFrom = Math.min(trustedFrom, time);
      behind = 0;
    }
    if (missedFrom != Series.NEVER && last != Series.NEVER && last <= missedFrom) {
      markOutage(time);
    }
    missedFrom = Series.NEVER;
    doubted = false;
    int size = series.size();
    if (size >= 2 && time > series.last() && series.last() - series.time(size - 2) < spacing) {
      series.remove(size - 1, size);
    }
    boolean fresh = series.put(time, Double.isFinite(value) ? value : Double.NaN);
    unprofiled++;
    trim(capacity);
    return fresh && behind == 0 && Double.isFinite(value);
  }

  /** Takes past values in rising order. They close the outages that they reach into. */
  void merge(long[] times, double[] values, int capacity) {
    long reach = times[times.length - 1];
    for (int i = series.size() - 1; i > 0; i--) {
      if (Double.doubleToRawLongBits(series.value(i)) == OUTAGE_BITS
          && series.time(i - 1) >= pastFrom
          && series.time(i - 1) < reach) {
        series.remove(i, i + 1);
      }
    }
    for (int i = 0; i < times.length; i++) {
      series.put(times[i], Double.isFinite(values[i]) ? values[i] : Double.NaN);
    }
    pastFrom = Long.MAX_VALUE;
    profile = null;
    trim(capacity);
  }

  /** From this source time on, changes may be missed. */
  void doubt(long time) {
    doubted = true;
    missedFrom = missedFrom == Series.NEVER ? time : missedFrom;
  }

  Profile profile() {
    if (profile == null || unprofiled > Math.min(PROFILE_EVERY, series.size() / 4)) {
      profile = Profile.of(series);
      unprofiled = 0;
    }
    return profile;
  }

  void clear() {
    series.remove(0, series.size());
    profile = null;
  }

  /** The stamp of the last good value. */
  long lastGood() {
    int at = series.size() - 1;
    while (at >= 0 && Double.isNaN(series.value(at))) {
      at--;
    }
    return at < 0 ? Series.NEVER : series.time(at);
  }

  /** A tag that has changed in an outage was unknown until then, unless that was but a moment. */
  private void markOutage(long resumed) {
    long step = profile().cadence().map(Cadence::step).orElse(0L);
    if (step > 0 && resumed - missedFrom > 2 * step) {
      series.put(missedFrom + step, Double.longBitsToDouble(OUTAGE_BITS));
    }
  }

  private void trim(int capacity) {
    if (series.size() > capacity + capacity / 8) {
      series.remove(0, series.size() - capacity);
    }
  }
}
