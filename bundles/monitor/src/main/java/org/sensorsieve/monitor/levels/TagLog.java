package org.sensorsieve.monitor.levels;

import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Cadence;

/**
 * All that is kept of one slow tag. Stamps are nanoseconds of source time, and what ends in "At" is
 * by the monitor's clock. Not safe for several threads.
 */
final class TagLog {
  /**
   * A live value, with its number among all of the source's and the time of day at which it came.
   */
  record Sample(long time, double value, long number, long arrival) {}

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

  /** The oldest of its stamps that wait to be believed, if that is ahead of its last. */
  long claimed = Series.NEVER;

  boolean awaitsPast;
  long heardAt;
  long badAt;
  boolean bad;
  @Nullable String quality;
  boolean deviceFailure;

  /** How far its clock was behind the monitor's when it was last seen to run. */
  private long skew;

  /** Whether a value has come since the link did. The first may be of any age. */
  private boolean running;

  private int unprofiled;
  private @Nullable TagProfile profile;

  TagLog(long now) {
    heardAt = now;
  }

  /**
   * Takes a live value whose stamp is believed, and tells whether it is a good one that is news.
   */
  boolean add(Sample sample, int capacity) {
    long time = sample.time();
    long last = series.last();
    if (missedFrom != Series.NEVER && last != Series.NEVER && last <= missedFrom) {
      markOutage(time);
    }
    missedFrom = Series.NEVER;
    doubted = false;
    skew = running && time > last ? sample.arrival() - time : skew;
    running = true;
    int size = series.size();
    if (size >= 2 && time > series.last() && series.last() - series.time(size - 2) < spacing) {
      series.remove(size - 1, size);
    }
    series.put(time, Double.isFinite(sample.value()) ? sample.value() : Double.NaN);
    unprofiled++;
    trim(capacity);
    return time > last && Double.isFinite(sample.value());
  }

  /**
   * The clock was set back to a time, so the values from there on are in the way of those to come.
   *
   * @param stands whether the last of them is still the tag's present value
   */
  void setBack(long time, boolean stands) {
    int from = series.from(time);
    if (from < series.size()) {
      double value = series.value(series.size() - 1);
      skew += series.last() - time;
      series.remove(from, series.size());
      if (stands) {
        series.put(time, value);
      }
      profile = null;
    }
    trustedFrom = Math.min(trustedFrom, time);
    missedFrom = Math.min(missedFrom, time);
  }

  /** The seconds from its last value to a time of day, as far as its clock is known. */
  double age(long now) {
    return series.size() == 0
        ? Double.POSITIVE_INFINITY
        : ((double) now - series.last() - skew) / 1e9;
  }

  /** The usual seconds between its values, as far as that has been worked out; else NaN. */
  double knownStep() {
    return profile == null
        ? Double.NaN
        : profile.cadence().map(own -> own.step() / 1e9).orElse(Double.NaN);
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
    running = false;
    missedFrom = missedFrom == Series.NEVER ? time : missedFrom;
  }

  TagProfile profile() {
    if (profile == null || unprofiled > Math.min(PROFILE_EVERY, series.size() / 4)) {
      profile = TagProfile.of(series);
      unprofiled = 0;
    }
    return profile;
  }

  void clear() {
    series.clear();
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
