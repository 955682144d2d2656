package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * A channel's highest swing in a window, with what would be missing from it if the sensor were
 * compressed. Beyond a knee, the shortfall is in proportion to the reading's excess over that knee.
 * The knee is unknown, so each template puts it at another of the highest samples.
 *
 * @param frame the frame that sees the swing best
 * @param height over the channel's scale
 * @param templates their spectra, as channels; each peaks at the height
 */
record Crest(int frame, double height, Frame templates) {
  /** The samples beyond the knee. */
  private static final int[] BEYOND = {1, 2, 4, 8, 16, 32};

  /**
   * Of one centred channel, among the frames that are fit for use. Empty if it lies where the taper
   * hides it.
   */
  static Optional<Crest> of(double[] channel, Framing framing, int frames, IntPredicate usable) {
    int best = 0;
    double highest = -1;
    for (int k = 0; k < frames; k++) {
      int start = Framing.start(k, frames, channel.length - framing.length);
      // The middle half of a frame is what its neighbours see less of.
      int from = k == 0 ? framing.length / 16 : framing.length / 4;
      int to = framing.length - (k == frames - 1 ? framing.length / 16 : framing.length / 4);
      for (int t = start + from; t < start + to && usable.test(k); t++) {
        if (Math.abs(channel[t]) > highest) {
          highest = Math.abs(channel[t]);
          best = k;
        }
      }
    }
    int start = Framing.start(best, frames, channel.length - framing.length);
    double[] samples = Arrays.copyOfRange(channel, start, start + framing.length);
    double[] knees = largest(samples, BEYOND[BEYOND.length - 1] + 1);
    if (!(highest > 0) || knees[0] > highest) {
      return Optional.empty();
    }
    double[][] templates = new double[BEYOND.length][framing.length];
    for (int k = 0; k < BEYOND.length; k++) {
      double knee = knees[BEYOND[k]];
      for (int t = 0; t < samples.length; t++) {
        if (Math.abs(samples[t]) > knee) {
          templates[k][t] =
              Math.copySign(
                  knees[0] * (Math.abs(samples[t]) - knee) / (knees[0] - knee), samples[t]);
        }
      }
    }
    return Optional.of(new Crest(best, highest, framing.frames(templates).get(0)));
  }

  /** The largest magnitudes, descending. */
  private static double[] largest(double[] samples, int count) {
    double[] top = new double[count];
    for (double sample : samples) {
      double size = Math.abs(sample);
      if (size > top[count - 1]) {
        int at = count - 1;
        for (; at > 0 && top[at - 1] < size; at--) {
          top[at] = top[at - 1];
        }
        top[at] = size;
      }
    }
    return top;
  }
}
