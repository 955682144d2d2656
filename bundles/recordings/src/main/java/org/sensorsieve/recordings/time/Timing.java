package org.sensorsieve.recordings.time;

import java.util.Comparator;
import java.util.List;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/** When a sensor's samples start, and how fast they come. */
public record Timing(String sensor, double rate, double start) {
  /** One converter that serves several channels in turn delays each by less than a step. */
  private static final double SAME_START = 0.99;

  private boolean isApartFrom(Timing other) {
    return Math.abs(start - other.start) * rate >= SAME_START;
  }

  /**
   * The earliest start of sensors that must have one rate and, unless they are to be aligned, one
   * start.
   */
  public static double commonStart(Input input, List<Timing> all, boolean align) {
    Timing first = all.stream().min(Comparator.comparingDouble(Timing::start)).orElseThrow();
    double missing = 0;
    for (Timing other : all) {
      String sensor = Input.quote(other.sensor);
      if (!Resampler.sameRate(other.rate, first.rate)) {
        throw new MixedRates(
            input.error(
                sensor
                    + " has "
                    + SampleBeat.hertz(other.rate)
                    + ", but "
                    + Input.quote(first.sensor)
                    + " has "
                    + SampleBeat.hertz(first.rate)
                    + ". Pick sensors of one rate with --sensors."),
            all.stream()
                .filter(each -> Resampler.sameRate(each.rate, first.rate))
                .map(Timing::sensor)
                .toList());
      }
      missing += (other.start - first.start) * first.rate;
      boolean far = !SizeLimits.gapFits(missing, 0);
      if (far || (other.isApartFrom(first) && !align)) {
        throw input.error(
            sensor
                + " starts "
                + SampleBeat.plain(other.start - first.start)
                + " s after "
                + Input.quote(first.sensor)
                + ". Pick sensors of one measurement with --sensors"
                + (far ? "." : ", or give --align to put each at its own time."));
      }
    }
    return first.start;
  }

  /** The start of sensors that cannot be aligned, for they share their rows. */
  public static double refuseApart(Input input, List<Timing> starts) {
    Timing first = starts.get(0);
    for (Timing other : starts) {
      if (other.isApartFrom(first)) {
        throw input.error(
            "By its header, "
                + Input.quote(other.sensor())
                + " starts "
                + SampleBeat.plain(Math.abs(other.start() - first.start()))
                + " s apart from "
                + Input.quote(first.sensor())
                + ". Pick sensors of one measurement with --sensors.");
      }
    }
    return first.start();
  }
}
