package org.sensorsieve.core.signal;

import java.time.Instant;
import java.util.Arrays;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Changes the rate of a stream by any ratio, without aliasing and without delay: output sample k
 * belongs to the time k / rate after the first input sample.
 *
 * <p>The filter is a Kaiser-windowed sinc that passes up to 0.42 of the lower rate and is 70 dB
 * down from 0.5. An output sample is NaN when most of the input that it stands for is; other gaps
 * are bridged by straight lines, so a gap does not grow. A constant stays exactly constant. The
 * result does not depend on how the input is cut into windows. Calls must not overlap.
 */
public final class Resampler implements RateChanger {
  private static final int HALF_WIDTH = 28;
  private static final double CUTOFF = 0.46;
  private static final double KAISER_BETA = 6.9;
  private static final int TABLE_STEPS = 512;
  private static final double[] KERNEL = kernel();
  private static final double LARGEST_RATIO = 10_000;
  private static final double SAME_RATE = 1e-3;

  private final double from;
  private final double to;
  private final double stretch;
  private final int reach;
  private final double[] weights;
  private final double[] bridged;
  private double phase = Double.NaN;

  private final double[][] held;
  private int heldLength;
  private long heldStart;
  private long produced;
  private Instant start = Instant.EPOCH;

  /** A resampler of so many sensors, between two rates in samples a second. */
  public Resampler(int sensors, double from, double to) {
    if (!(from > 0 && to > 0 && from / to <= LARGEST_RATIO && to / from <= LARGEST_RATIO)) {
      throw new InputException(
          "Cannot resample from %s Hz to %s Hz: the rates may differ by a factor of 10,000 at most."
              .formatted(from, to));
    }
    this.from = from;
    this.to = to;
    stretch = Math.max(1, from / to);
    reach = (int) Math.ceil(HALF_WIDTH * stretch);
    weights = new double[2 * reach + 1];
    bridged = new double[weights.length];
    held = new double[sensors][0];
  }

  /** Whether two rates differ by no more than clocks and rounded time steps do: 0.1%. */
  public static boolean sameRate(double one, double other) {
    return Math.abs(one - other) <= SAME_RATE * other;
  }

  /** The recording at another rate. At the {@link #sameRate} the samples are left as they are. */
  public static Recording resample(Recording recording, double rate) {
    return resample(recording, rate, ModelKind.VIBRATION);
  }

  /** The same in the way that suits a kind of model: levels are averaged. */
  public static Recording resample(Recording recording, double rate, ModelKind kind) {
    return recording.rate() == rate ? recording : new ResampledRecording(recording, rate, kind);
  }

  /**
   * Takes the next samples, and returns those that are now complete: perhaps none, as the output
   * trails by 28 samples of the lower rate. Gaps must be present as NaN.
   */
  @Override
  public Window push(Window input) {
    if (heldStart + heldLength == 0) {
      start = input.start();
    }
    int length = heldLength + input.length();
    for (int s = 0; s < held.length; s++) {
      if (held[s].length < length) {
        held[s] = Arrays.copyOf(held[s], length + length / 2);
      }
      System.arraycopy(input.channel(s), 0, held[s], heldLength, input.length());
    }
    heldLength = length;
    return produceBefore(heldStart + heldLength - reach);
  }

  @Override
  public Window finish() {
    return produceBefore(heldStart + heldLength);
  }

  private Window produceBefore(long inputEnd) {
    int count = 0;
    while (position(produced + count) < inputEnd) {
      count++;
    }
    double[][] output = new double[held.length][count];
    for (int k = 0; k < count; k++) {
      double position = position(produced + k);
      long centre = (long) position;
      weigh(position - centre);
      for (int s = 0; s < held.length; s++) {
        output[s][k] = sample(held[s], (int) (centre - heldStart));
      }
    }
    Window window = Window.adopt(start.plusNanos(Math.round(produced * 1e9 / to)), to, output);
    produced += count;
    int spent = (int) Math.min(heldLength, (long) position(produced) - reach - heldStart);
    if (spent > 0) {
      heldStart += spent;
      heldLength -= spent;
      for (double[] channel : held) {
        System.arraycopy(channel, spent, channel, 0, heldLength);
      }
    }
    return window;
  }

  private double position(long outputSample) {
    return outputSample * from / to;
  }

  private void weigh(double fraction) {
    if (fraction == phase) {
      return;
    }
    phase = fraction;
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double at = Math.abs(i - reach - fraction) / stretch * TABLE_STEPS;
      int cell = (int) at;
      weights[i] =
          cell + 1 < KERNEL.length
              ? KERNEL[cell] + (at - cell) * (KERNEL[cell + 1] - KERNEL[cell])
              : 0;
      sum += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= sum;
    }
  }

  private double sample(double[] channel, int centre) {
    if (centre >= reach && centre + reach < heldLength) {
      double value = filter(channel, centre - reach);
      if (!Double.isNaN(value)) {
        return value;
      }
    }
    if (mostlyMissing(channel, centre)) {
      return Double.NaN;
    }
    int first = Math.max(0, reach - centre);
    int last = Math.min(2 * reach, heldLength - 1 - centre + reach);
    System.arraycopy(channel, centre - reach + first, bridged, first, last - first + 1);
    bridge(first, last);
    // Past the ends of the stream, mirror about the end point: level and slope carry on.
    for (int i = 0; i < first; i++) {
      bridged[i] = 2 * bridged[first] - bridged[Math.min(last, 2 * first - i)];
    }
    for (int i = last + 1; i < bridged.length; i++) {
      bridged[i] = 2 * bridged[last] - bridged[Math.max(first, 2 * last - i)];
    }
    return filter(bridged, 0);
  }

  private double filter(double[] samples, int offset) {
    double level = samples[offset + reach];
    double even = weights[2 * reach] * (samples[offset + 2 * reach] - level);
    double odd = 0;
    for (int i = 0; i < 2 * reach; i += 2) {
      even += weights[i] * (samples[offset + i] - level);
      odd += weights[i + 1] * (samples[offset + i + 1] - level);
    }
    return level + (even + odd);
  }

  private boolean mostlyMissing(double[] channel, int centre) {
    int first = Math.max(0, centre + (int) Math.ceil(phase - stretch / 2));
    int last = Math.min(heldLength - 1, centre + (int) Math.floor(phase + stretch / 2));
    int missing = 0;
    for (int i = first; i <= last; i++) {
      missing += Double.isNaN(channel[i]) ? 1 : 0;
    }
    return 2 * missing > last - first + 1;
  }

  private void bridge(int first, int last) {
    int known = -1;
    for (int i = first; i <= last; i++) {
      if (!Double.isNaN(bridged[i])) {
        double slope = known < 0 ? 0 : (bridged[i] - bridged[known]) / (i - known);
        for (int gap = Math.max(first, known + 1); gap < i; gap++) {
          bridged[gap] = bridged[i] - slope * (i - gap);
        }
        known = i;
      }
    }
    if (known >= 0) {
      Arrays.fill(bridged, known + 1, last + 1, bridged[known]);
    }
  }

  private static double[] kernel() {
    double[] table = new double[HALF_WIDTH * TABLE_STEPS + 1];
    for (int i = 0; i < table.length; i++) {
      double angle = 2 * Math.PI * CUTOFF * i / TABLE_STEPS;
      double edge = i / (table.length - 1.0);
      table[i] =
          (i == 0 ? 1 : Math.sin(angle) / angle) * bessel(KAISER_BETA * Math.sqrt(1 - edge * edge));
    }
    return table;
  }

  /** The modified Bessel function I0, by its power series. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
