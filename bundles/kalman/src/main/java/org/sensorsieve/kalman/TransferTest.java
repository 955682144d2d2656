package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for a gain, a lag and a flip. Each is one number, the same at every frequency,
 * while the model's error differs from band to band. So every narrow band gives an estimate; the
 * bands count by how steady they were on held-out data and how coherent they are now; and their
 * scatter says how far to trust the mean.
 */
final class TransferTest {
  /** A sensor has witnesses if they explain this share of its power in at least two bands. */
  private static final double WITNESSED = 0.5;

  /**
   * Noise in the reading raises the ratio of amplitudes, and noise in the prediction lowers it,
   * each by up to half the log of the loss of coherence. The model's error is mostly of the second
   * sort, so this much of the log coherence is added, and a further part of its loss is no
   * evidence.
   */
  private static final double REGRESSION = 0.2;

  private static final double SLACK = 0.25;

  /**
   * Without coherence the estimate only compares two levels, and is wrong by this much in all bands
   * alike.
   */
  private static final double LEVEL_ERROR = 0.5;

  /** The least error of a gain, or of a phase in radians: what one day cannot tell of the next. */
  private static final double LEAST_ERROR = 0.01;

  /**
   * The shares of a window's own variance, and of that between the folds, that never average out.
   */
  private static final double LASTING_OF_WINDOW = 0.05;

  private static final double LASTING_OF_FOLDS = 0.36;

  /**
   * Where one band has nearly all the weight, the scatter about it understates by up to this share.
   */
  private static final double LEAST_FREEDOM = 0.2;

  private static final double LONGEST_LAG = 16;

  /** Below this mean cosine the phases are too far from zero to fit a line through them. */
  private static final double IN_PHASE = 0.8;

  /** A distant lag or a flip must leave no more than this share of the phases' disagreement. */
  private static final double CLEARLY_BETTER = 0.4;

  /** An estimate from one window, with its variance. */
  private record Fit(double value, double variance) {}

  /**
   * All that one window says.
   *
   * @param reversed the agreement of the phases with a reversed sign, or 0 if they prefer none
   * @param frequency the weighted RMS frequency, in radians a sample
   */
  private record Fits(Fit gain, Fit lag, double reversed, double lostCoherence, double frequency) {}

  private final boolean witnessed;
  private final double[] logCoherence;
  private final double[] incoherence;
  private final double[] variance;
  private final double[] misfitShare;
  private final double variancePerIncoherence;
  private final double gainBetweenFolds;
  private final double phaseBetweenFolds;

  /** Takes the member's held-out windows, by fold. */
  TransferTest(List<List<Transfer>> folds) {
    List<Transfer> all = folds.stream().flatMap(List::stream).toList();
    Transfer whole = Transfer.sum(all);
    int bands = whole.bands();
    witnessed = IntStream.range(0, bands).filter(b -> whole.coherence(b) >= WITNESSED).count() >= 2;
    logCoherence = new double[bands];
    incoherence = new double[bands];
    misfitShare = new double[bands];
    double[] squares = new double[bands];
    for (int b = 0; b < bands; b++) {
      double logIncoherence = 0;
      for (Transfer window : all) {
        logCoherence[b] += Math.log(window.coherence(b)) / all.size();
        logIncoherence += Math.log(1 / window.coherence(b) - 1) / all.size();
      }
      incoherence[b] = Math.exp(logIncoherence);
      misfitShare[b] = whole.misfitShare(b);
      for (Transfer window : all) {
        squares[b] += Math.pow(logGain(window, b), 2) / all.size();
      }
    }
    variance = new double[bands];
    Arrays.setAll(
        variance,
        b ->
            (squares[Math.max(0, b - 1)] + 2 * squares[b] + squares[Math.min(bands - 1, b + 1)])
                / 4);
    variancePerIncoherence =
        Samples.median(
            IntStream.range(0, bands).mapToDouble(b -> variance[b] / incoherence[b]).toArray());
    double gains = 0;
    double phases = 0;
    for (List<Transfer> fold : folds) {
      List<Fits> fits = fold.stream().map(this::fit).toList();
      gains += Math.pow(weightedMean(fits, Fits::gain, fit -> 1), 2) / folds.size();
      phases += Math.pow(weightedMean(fits, Fits::lag, Fits::frequency), 2) / folds.size();
    }
    gainBetweenFolds = gains;
    phaseBetweenFolds = phases;
  }

  boolean witnessed() {
    return witnessed;
  }

  /** How much more of the pool's misfit the member has in a band than it had when healthy. */
  double excessShare(Transfer seen, int band) {
    return Math.max(0, seen.misfitShare(band) - misfitShare[band]);
  }

  /** Adds the readings of a window, in which the prediction has this variance. */
  void read(Transfer seen, double predicted, Map<Symptom, Reading> readings) {
    Fits fits = fit(seen);
    double gain = Math.exp(fits.gain().value());
    double turn = fits.lag().value() * fits.frequency();
    double lastingGain = LASTING_OF_FOLDS * gainBetweenFolds + LEAST_ERROR * LEAST_ERROR;
    double lastingPhase = LASTING_OF_FOLDS * phaseBetweenFolds + LEAST_ERROR * LEAST_ERROR;
    readings.put(
        Symptom.GAIN,
        reading(fits.gain(), lastingGain, (1 - gain) * (1 - gain) * predicted)
            .withSlack(SLACK * fits.lostCoherence()));
    readings.put(
        Symptom.LAG,
        reading(
            fits.lag(),
            lastingPhase / Math.pow(fits.frequency(), 2),
            Math.min(2, turn * turn) * predicted));
    readings.put(
        Symptom.FLIP,
        reading(
            new Fit(2 * fits.reversed(), fits.gain().variance()),
            lastingGain,
            (1 + gain) * (1 + gain) * predicted));
  }

  private static Reading reading(Fit fit, double lasting, double power) {
    return Reading.of(
        1 / fit.variance(),
        fit.value(),
        Math.sqrt((1 - LASTING_OF_WINDOW) * fit.variance()),
        Math.sqrt(LASTING_OF_WINDOW * fit.variance() + lasting),
        power,
        1);
  }

  /**
   * The healthy ratio of amplitudes is one over the coherence, since a prediction lacks the rest.
   */
  private double logGain(Transfer seen, int band) {
    return seen.logRatio(band)
        + REGRESSION * Math.log(seen.coherence(band))
        + (0.5 - REGRESSION) * logCoherence[band];
  }

  private Fits fit(Transfer seen) {
    int bands = seen.bands();
    double[] weights = new double[bands];
    double[] gains = new double[bands];
    double[] phases = new double[bands];
    double[] frequencies = new double[bands];
    double total = 0;
    double lost = 0;
    double unexplained = 0;
    double squaredFrequency = 0;
    for (int b = 0; b < bands; b++) {
      double now = 1 / seen.coherence(b) - 1;
      weights[b] =
          1
              / (variance[b] * (1 + now / incoherence[b]) / 2
                  + variancePerIncoherence * now
                  + LEAST_ERROR * LEAST_ERROR);
      gains[b] = logGain(seen, b);
      phases[b] = seen.phase(b);
      frequencies[b] = seen.frequency(b);
      total += weights[b];
      unexplained += weights[b] * (1 - seen.coherence(b));
      lost += weights[b] * (logCoherence[b] - Math.log(seen.coherence(b)));
      squaredFrequency += weights[b] * frequencies[b] * frequencies[b];
    }
    Phases line = new Phases(weights, phases, frequencies);
    double[] lags = new double[bands];
    double[] lagWeights = new double[bands];
    for (int b = 0; b < bands; b++) {
      double off = phases[b] - line.lag * frequencies[b] - (line.reversed ? Math.PI : 0);
      lags[b] = line.lag + Math.IEEEremainder(off, 2 * Math.PI) / frequencies[b];
      lagWeights[b] = weights[b] * frequencies[b] * frequencies[b];
    }
    Fit gain = mean(gains, weights);
    double ofLevel = LEVEL_ERROR * Math.pow(unexplained / total, 2);
    return new Fits(
        new Fit(gain.value(), gain.variance() + ofLevel * ofLevel),
        mean(lags, lagWeights),
        line.reversed ? line.agreement : 0,
        lost / total,
        Math.sqrt(squaredFrequency / total));
  }

  /** The sign and the rough lag that the bands' phases agree on best. */
  private static final class Phases {
    private double lag;
    private boolean reversed;
    private double agreement;

    Phases(double[] weights, double[] phases, double[] frequencies) {
      double total = Arrays.stream(weights).sum();
      DoubleUnaryOperator cosine =
          tried -> {
            double sum = 0;
            for (int b = 0; b < weights.length; b++) {
              sum += weights[b] * Math.cos(phases[b] - tried * frequencies[b]);
            }
            return sum / total;
          };
      double atZero = cosine.applyAsDouble(0);
      reversed = 1 + atZero < CLEARLY_BETTER * (1 - atZero);
      agreement = reversed ? -atZero : atZero;
      double needed = 1 - CLEARLY_BETTER * (1 - agreement);
      boolean searching = agreement < IN_PHASE;
      for (int half = (int) (-2 * LONGEST_LAG); searching && half <= 2 * LONGEST_LAG; half++) {
        double tried = cosine.applyAsDouble(half / 2.0);
        if (tried > needed) {
          needed = tried;
          agreement = tried;
          lag = half / 2.0;
          reversed = false;
        }
      }
    }
  }

  /** The weighted mean. Its variance is what the weights promise plus what the scatter shows. */
  private static Fit mean(double[] values, double[] weights) {
    double total = Arrays.stream(weights).sum();
    double mean = 0;
    double concentration = 0;
    for (int b = 0; b < values.length; b++) {
      mean += weights[b] / total * values[b];
      concentration += Math.pow(weights[b] / total, 2);
    }
    double scatter = 0;
    for (int b = 0; b < values.length; b++) {
      scatter += weights[b] / total * (values[b] - mean) * (values[b] - mean);
    }
    return new Fit(
        mean, 1 / total + scatter * concentration / Math.max(LEAST_FREEDOM, 1 - concentration));
  }

  private static double weightedMean(
      List<Fits> windows, Function<Fits, Fit> of, ToDoubleFunction<Fits> factor) {
    double sum = 0;
    double total = 0;
    for (Fits window : windows) {
      Fit fit = of.apply(window);
      sum += factor.applyAsDouble(window) * fit.value() / fit.variance();
      total += 1 / fit.variance();
    }
    return sum / total;
  }
}
