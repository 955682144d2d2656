package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Evenly spaced samples of several sensors over one stretch of time. A missing sample is NaN. */
public final class Window {
  private final Instant start;
  private final double rate;
  private final SampleArray[] channels;

  Window(Instant start, double rate, SampleArray[] channels) {
    for (SampleArray channel : channels) {
      if (channel.length() != channels[0].length()) {
        throw new IllegalArgumentException("The channels of a window must be equally long");
      }
    }
    this.start = start;
    this.rate = rate;
    this.channels = channels;
  }

  /** Takes over {@code channels[sensor][sample]} without a copy: the caller must let go of it. */
  public static Window adopt(Instant start, double rate, double[][] channels) {
    SampleArray[] kept = new SampleArray[channels.length];
    for (int s = 0; s < kept.length; s++) {
      kept[s] = new SampleArray.Exact(channels[s]);
    }
    return new Window(start, rate, kept);
  }

  /** The same of each sensor's level, and its samples less that level. */
  public static Window adopt(Instant start, double rate, double[] levels, float[][] distances) {
    SampleArray[] kept = new SampleArray[levels.length];
    Arrays.setAll(kept, s -> new SampleArray.Narrow(levels[s], distances[s]));
    return new Window(start, rate, kept);
  }

  public Instant start() {
    return start;
  }

  /** Samples a second. */
  public double rate() {
    return rate;
  }

  public int sensors() {
    return channels.length;
  }

  public int length() {
    return channels.length == 0 ? 0 : channels[0].length();
  }

  /** The time of a sample; {@code time(length())} is the window's end. */
  public Instant time(int sample) {
    return start.plusNanos(Math.round(sample * 1e9 / rate));
  }

  public double value(int sensor, int sample) {
    return channels[sensor].at(sample);
  }

  /** A copy of one sensor's samples. */
  public double[] channel(int sensor) {
    return channels[sensor].copy(0, length());
  }

  /** Writes one sensor's samples, from {@code from} up to {@code to}, at a place in an array. */
  public void copy(int sensor, int from, int to, double[] into, int at) {
    channels[sensor].copy(from, to, into, at);
  }

  /** The samples from {@code from} up to, but without, {@code to}. */
  public Window slice(int from, int to) {
    Objects.checkFromToIndex(from, to, length());
    double[][] part = new double[channels.length][];
    Arrays.setAll(part, s -> channels[s].copy(from, to));
    return adopt(time(from), rate, part);
  }

  /** The same samples at another time. */
  public Window startingAt(Instant time) {
    return new Window(time, rate, channels);
  }

  /** The given sensors, in the given order. */
  public Window select(int... sensors) {
    SampleArray[] part = new SampleArray[sensors.length];
    Arrays.setAll(part, s -> channels[sensors[s]]);
    return new Window(start, rate, part);
  }

  /** This window with one sensor's samples replaced by a copy of the given ones. */
  public Window with(int sensor, double[] samples) {
    SampleArray[] changed = channels.clone();
    changed[sensor] = new SampleArray.Exact(samples.clone());
    return new Window(start, rate, changed);
  }

  /** This window, whose sensors have the given names, with all samples of some of them missing. */
  public Window without(List<String> names, Set<String> hidden) {
    SampleArray[] shown = channels.clone();
    for (int s = 0; s < shown.length && !hidden.isEmpty(); s++) {
      if (hidden.contains(names.get(s))) {
        double[] missing = new double[length()];
        Arrays.fill(missing, Double.NaN);
        shown[s] = new SampleArray.Exact(missing);
      }
    }
    return new Window(start, rate, shown);
  }

  /** This window followed by the next. */
  public Window append(Window next) {
    SampleArray[] joined = new SampleArray[channels.length];
    for (int s = 0; s < joined.length; s++) {
      SampleArray both = new SampleArray.Joined(channels[s], next.channels[s]);
      // A window of a large network is not copied to put a little in front of it.
      joined[s] =
          next.channels[s] instanceof SampleArray.Narrow
                  && !(channels[s] instanceof SampleArray.Joined)
              ? both
              : new SampleArray.Exact(both.copy(0, both.length()));
    }
    return new Window(start, rate, joined);
  }
}
