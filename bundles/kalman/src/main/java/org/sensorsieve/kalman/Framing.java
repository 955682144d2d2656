package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Taper;

/**
 * Cuts samples into Hann-tapered frames that overlap by half, and moves between time and frequency.
 */
final class Framing {
  /** The taper's power at the middle of a frame, over its mean. */
  static final double TAPER_CREST = 8.0 / 3;

  /** A narrow band is half an octave wide, and has at least the bins that the taper smears. */
  private static final int LEAST_BINS = 3;

  /** Above this share of the bins, filters against aliasing differ from logger to logger. */
  private static final double PASSBAND = 0.9;

  /** So many of the highest octave bands are where structures are quietest. */
  static final int HIGH_BANDS = 3;

  private static final int[] NO_GAPS = {};
  // Below this the taper has left too little of a sample to restore, and it fades out.
  private static final double LEAST_WEIGHT = 0.2;

  final int length;
  final int bins;
  final Fft fft;

  /** Band b has the bins from edges[b] to edges[b + 1]: octaves, with the highest one halved. */
  final int[] edges;

  /** The same of the narrow bands. */
  final int[] narrowEdges;

  private final double[] taper;
  private final double[] overlap;

  Framing(int length) {
    this.length = length;
    bins = length / 2;
    fft = new Fft(length);
    edges =
        Stream.of(
                IntStream.of(1),
                IntStream.iterate(4, e -> e <= bins / 2, e -> 2 * e),
                IntStream.of(3 * bins / 4, bins))
            .flatMapToInt(s -> s)
            .toArray();
    int top = (int) (PASSBAND * bins);
    narrowEdges =
        IntStream.concat(
                IntStream.iterate(
                    1,
                    e -> 6 * e < 5 * top,
                    e -> Math.max(e + LEAST_BINS, (int) (e * Math.sqrt(2)))),
                IntStream.of(top))
            .toArray();
    taper = Taper.hann(length);
    overlap = new double[length];
    for (int lag = 0; lag < length; lag++) {
      for (int t = lag; t < length; t++) {
        overlap[lag] += taper[t] * taper[t - lag];
      }
    }
  }

  int bands() {
    return edges.length - 1;
  }

  /** The number of bands in which a drift shows. */
  int slowBands() {
    return (int)
        IntStream.range(0, bands())
            .filter(b -> edges[b + 1] <= Observation.Band.SLOW.highest() * length)
            .count();
  }

  /** A band's share of all bins. */
  double share(int band) {
    return (edges[band + 1] - edges[band]) / (double) bins;
  }

  /** The taper's autocorrelation: the share of a covariance at this lag that a frame sees. */
  double overlap(int lag) {
    return overlap[lag];
  }

  List<Frame> frames(double[][] channels) {
    int spare = channels[0].length - length;
    int count = (spare + bins - 1) / bins + 1;
    List<Frame> frames = new ArrayList<>();
    double[] re = new double[length];
    double[] im = new double[length];
    int p = channels.length;
    for (int k = 0; k < count; k++) {
      int start = start(k, count, spare);
      Frame frame = new Frame(new double[p][bins], new double[p][bins], new int[p][]);
      for (int a = 0; a < p; a += 2) {
        int b = Math.min(a + 1, p - 1);
        frame.gaps()[a] = tapered(channels[a], start, re);
        frame.gaps()[b] = tapered(channels[b], start, im);
        transformPair(re, im, frame, a, b);
      }
      frames.add(frame);
    }
    return frames;
  }

  /** The spectra of signals of a frame's length, as they are. */
  Frame transform(double[][] signals) {
    int p = signals.length;
    Frame frame = new Frame(new double[p][bins], new double[p][bins], new int[p][0]);
    for (int a = 0; a < p; a += 2) {
      int b = Math.min(a + 1, p - 1);
      transformPair(signals[a].clone(), signals[b].clone(), frame, a, b);
    }
    return frame;
  }

  /** Two real signals share one transform, which overwrites them. */
  private void transformPair(double[] re, double[] im, Frame into, int a, int b) {
    fft.forward(re, im);
    double[] ar = into.re()[a];
    double[] ai = into.im()[a];
    double[] br = into.re()[b];
    double[] bi = into.im()[b];
    for (int f = 0; f < bins; f++) {
      int mirror = (length - f) & (length - 1);
      ar[f] = (re[f] + re[mirror]) / 2;
      ai[f] = (im[f] - im[mirror]) / 2;
      br[f] = (im[f] + im[mirror]) / 2;
      bi[f] = (re[mirror] - re[f]) / 2;
    }
  }

  /** Adds up the first two channels of a window's frames again; where there is no frame, zero. */
  double[][] joined(int samples, int count, IntFunction<Optional<Frame>> frames) {
    double[][] sums = new double[2][samples];
    double[] weights = new double[samples];
    double[][] parts = new double[2][length];
    for (int k = 0; k < count; k++) {
      int start = start(k, count, samples - length);
      frames
          .apply(k)
          .ifPresent(
              frame -> {
                toTime(
                    frame.re()[0], frame.im()[0], frame.re()[1], frame.im()[1], parts[0], parts[1]);
                for (int t = 0; t < length; t++) {
                  sums[0][start + t] += taper[t] * parts[0][t];
                  sums[1][start + t] += taper[t] * parts[1][t];
                  weights[start + t] += taper[t] * taper[t] * length;
                }
              });
    }
    for (double[] sum : sums) {
      Arrays.setAll(sum, t -> sum[t] / Math.max(weights[t], LEAST_WEIGHT));
    }
    return sums;
  }

  /** The first sample of a frame, where the window is longer than one by {@code spare}. */
  static int start(int frame, int count, int spare) {
    return count == 1 ? 0 : (int) ((long) frame * spare / (count - 1));
  }

  /**
   * Writes the real signals of two spectra, larger by the frame's length, into the last two arrays.
   */
  void toTime(double[] ar, double[] ai, double[] br, double[] bi, double[] first, double[] second) {
    first[0] = ar[0];
    second[0] = br[0];
    first[bins] = 0;
    second[bins] = 0;
    for (int f = 1; f < bins; f++) {
      first[f] = ar[f] - bi[f];
      second[f] = ai[f] + br[f];
      first[length - f] = ar[f] + bi[f];
      second[length - f] = br[f] - ai[f];
    }
    fft.backward(first, second);
  }

  /** The real signal of one spectrum, larger by the frame's length. */
  double[] toTime(double[] re, double[] im) {
    double[] signal = new double[length];
    toTime(re, im, re, im, signal, new double[length]);
    return signal;
  }

  /** Centres and tapers. A gap gets a placeholder, which {@link GapFiller} solves for. */
  private int[] tapered(double[] samples, int start, double[] out) {
    double sum = 0;
    double weight = 0;
    int present = 0;
    for (int t = 0; t < length; t++) {
      double value = samples[start + t];
      if (!Double.isNaN(value)) {
        sum += taper[t] * value;
        weight += taper[t];
        present++;
      }
    }
    double level = sum / weight;
    for (int t = 0; t < length; t++) {
      out[t] = (samples[start + t] - level) * taper[t];
    }
    int[] gaps =
        present == length
            ? NO_GAPS
            : IntStream.range(0, length).filter(t -> Double.isNaN(samples[start + t])).toArray();
    for (int t : gaps) {
      out[t] = 0;
    }
    return gaps;
  }
}
