package org.sensorsieve.diagnosis;

import static org.sensorsieve.diagnosis.Residual.power;
import static org.sensorsieve.diagnosis.Residual.product;
import static org.sensorsieve.diagnosis.Verdicts.text;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Samples;

/**
 * Names a fault from how a reading differs from its reconstruction.
 *
 * @param onset a sample of the window
 * @param sensorOnly whether no change in the structure could look like this
 */
record Signature(FaultKind kind, double size, int onset, String evidence, boolean sensorOnly) {
  private static final int LONGEST_LAG = 16;
  // A moving average of this many samples passes up to about 3% of the sample rate.
  private static final int SLOW = 15;

  /** Where {@code healthy} is the deviation that a healthy sensor's difference would have. */
  static Signature of(Residual r, double healthy, Observation.Band band) {
    double variance = power(r.difference);
    double excess = Math.max(variance - healthy * healthy, 0.2 * variance);
    double sigma = Math.sqrt(power(r.expected) + healthy * healthy);
    return proportional(r, excess)
        .or(() -> band.highest() - band.lowest() < 0.5 ? Optional.empty() : compressed(r, sigma))
        .orElseGet(() -> additive(r, excess, sigma, healthy, band));
  }

  /** Faults that keep the signal's shape: gain, flip and lag. */
  private static Optional<Signature> proportional(Residual r, double excess) {
    double expected = power(r.expected);
    double gain = product(r.reading, r.expected, 0) / expected;
    double amplitude = Math.sqrt(power(r.reading) / expected);
    if (amplitude < 0.1) {
      return Optional.of(
          new Signature(
              FaultKind.GAIN,
              amplitude,
              r.onset,
              text(
                  "It is nearly dead: it reads %.2g%% of what the trusted sensors predict.",
                  100 * amplitude),
              true));
    }
    int lag =
        IntStream.rangeClosed(-LONGEST_LAG, LONGEST_LAG)
            .boxed()
            .max(Comparator.comparingDouble(k -> product(r.reading, r.expected, k)))
            .orElseThrow();
    double byLag = 2 * (product(r.reading, r.expected, lag) - product(r.reading, r.expected, 0));
    double byGain = (1 - gain) * (1 - gain) * expected;
    if (Math.max(byLag, byGain) < 0.55 * excess) {
      return Optional.empty();
    } else if (byLag > byGain) {
      return Optional.of(
          new Signature(
              FaultKind.LAG,
              lag,
              r.onset,
              text(
                  "It runs %d samples %s the trusted sensors.",
                  Math.abs(lag), lag > 0 ? "behind" : "ahead of"),
              byLag > 0.95 * excess));
    } else if (gain < 0) {
      return Optional.of(
          new Signature(
              FaultKind.FLIP,
              gain,
              r.onset,
              text(
                  "Its sign is reversed: it reads %.2f times what the trusted sensors predict.",
                  gain),
              Math.abs(gain + 1) < 0.25 && byGain > 0.9 * excess));
    }
    return Optional.of(
        new Signature(
            FaultKind.GAIN,
            gain,
            r.onset,
            text("It reads %.2f times what the trusted sensors predict.", gain),
            byGain > 0.98 * excess));
  }

  /** Outliers that fall short of the largest excursions, and occur nowhere else. */
  private static Optional<Signature> compressed(Residual r, double sigma) {
    double usual = Samples.median(Arrays.stream(r.difference).map(Math::abs).toArray()) / 0.6745;
    double largest = Arrays.stream(r.difference).map(Math::abs).max().orElse(0);
    double reach = Arrays.stream(r.reading).map(Math::abs).max().orElse(0);
    double outliers = 0;
    double atCrests = 0;
    for (int t = 0; t < r.difference.length; t++) {
      double d = r.difference[t];
      if (Math.abs(d) > Math.max(4 * usual, largest / 2)) {
        outliers += d * d;
        atCrests += d * r.expected[t] < 0 && Math.abs(r.reading[t]) > 0.75 * reach ? d * d : 0;
      }
    }
    return atCrests > 0.6 * outliers
        ? Optional.of(
            new Signature(
                FaultKind.NONLINEAR,
                largest / sigma,
                r.onset,
                text("It falls short of the largest swings, by up to %.2f sigma.", largest / sigma),
                false))
        : Optional.empty();
  }

  private static Signature additive(
      Residual r, double excess, double sigma, double healthy, Observation.Band band) {
    double[] white = r.whitened();
    double[] slow = Samples.smoothed(r.difference, SLOW);
    double byNoise = power(white) - healthy * healthy / 2;
    // In strong shaking the model's own error swamps white noise everywhere but at the top of the
    // spectrum.
    boolean broad =
        byNoise > 0.4 * excess || (band.lowest() >= 0.25 && power(white) > 0.02 * excess);
    double size = Math.sqrt(excess) / sigma;
    if (band.lowest() < 0.5 / SLOW
        && power(slow) > 0.4 * excess
        && power(slow) > byNoise
        && power(slow) > 0.4 * power(r.difference)) {
      double peak = Arrays.stream(slow).map(Math::abs).max().orElse(0) / sigma;
      return new Signature(
          FaultKind.DRIFT,
          peak,
          r.onset,
          text(
              "It wanders slowly from what the trusted sensors predict, by up to %.2f sigma.",
              peak),
          false);
    }
    double kurtosis =
        Arrays.stream(white).map(v -> v * v * v * v).average().orElse(0)
            / Math.pow(power(white), 2);
    if (broad && kurtosis > 5) {
      double largest = Arrays.stream(r.difference).map(Math::abs).max().orElse(0) / sigma;
      return new Signature(
          FaultKind.SPIKE,
          largest,
          r.onset,
          text("It has spikes of up to %.1f sigma that no trusted sensor shares.", largest),
          true);
    } else if (broad || size > 2) {
      return new Signature(
          FaultKind.NOISE,
          size,
          r.onset,
          text("It carries noise of %.2f sigma that no trusted sensor shares.", size),
          true);
    }
    return new Signature(
        FaultKind.OTHER,
        size,
        r.onset,
        text("It differs from what the trusted sensors predict by %.2f sigma.", size),
        false);
  }
}
