package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/** One member against some witnesses, with errors from held-out rows. Sizes are in sigma. */
final class Regression {
  /** A member has witnesses if its held-out error is below this. */
  private static final double WITNESSED = 0.5;

  /**
   * Any two tags that creep for the whole of training seem to explain each other. So witnesses must
   * also explain half of its changes over this share of the training.
   */
  private static final int CHANGES = 32;

  /** What a short training cannot tell of another month. */
  private static final double LEAST_ERROR = 0.02;

  /** The quarters of one record differ less than the records to come. */
  private static final double UNSEEN = 1.2;

  /**
   * What is unexplained has causes that nobody measures, and those range further than training
   * shows.
   */
  private static final double HIDDEN_CAUSES = 3;

  /**
   * An error from so many independent blocks is doubled. A residual that wanders slowly has few.
   */
  private static final double FEW = 6;

  /** Fewer blocks allow no test. */
  private static final int FEWEST_BLOCKS = 6;

  /** For each sigma of extrapolation, the error grows by this many times itself. */
  private static final double GROWTH = 3;

  /**
   * Past this share of the range in training, an error of this size means that it cannot tell; past
   * a whole range, any does.
   */
  private static final double OUTSIDE = 0.25;

  /**
   * With witnesses so many times further out than usual, and an error of a whole sigma, an ok would
   * say nothing.
   */
  private static final double STRANGE = 3;

  /** A witness's gain may be off by this share without a flag, and then roughens the residual. */
  private static final double UNSEEN_GAIN = 0.15;

  /** Each costs a prediction of every row. */
  private static final int MOST_ROUGH_BLOCKS = 512;

  final Prediction prediction;

  /** Each held-out block's mean residual, in the order of time. */
  final float[] residuals;

  /** The RMS of those, and that of single rows. */
  final double heldOut;

  final double rowError;
  final boolean witnessed;

  /** The errors of a block's mean residual in the conditions of training. */
  final double noise;

  final double lasting;

  private final int member;
  private final double quantum;
  private final Range range;
  private final Novelty novelty;
  private final Roughness roughness;

  /**
   * How far a block lies from the conditions of training.
   *
   * @param strangeness the factor, from 1 up, by which the errors grow
   * @param further the lasting error that extrapolation and an unknown past add, over the usual one
   * @param doubt why no ok can be given, if none can
   */
  record Conditions(double strangeness, double further, Optional<String> doubt) {
    static final Conditions TRAINED = new Conditions(1, 0, Optional.empty());
  }

  Regression(Healthy healthy, RegressionForm form, int member, int[] witnesses) {
    this.member = member;
    HealthyRows rows = healthy.rows(member);
    quantum = healthy.quanta[member];
    range = healthy.ranges.get(member);
    prediction = form.fit(rows.whole(), member, witnesses);
    novelty = new Novelty(healthy, member, witnesses, prediction);
    double[] levels = new double[rows.blocks()];
    double[] errors = new double[levels.length];
    residuals = new float[levels.length];
    List<Roughness.Sample> samples = new ArrayList<>();
    int stride = 1 + levels.length / MOST_ROUGH_BLOCKS;
    double within = 0;

    for (int k = 0, b = 0; k < rows.folds().size(); k++) {
      Prediction blind = form.fit(rows.without().get(k), member, witnesses);

      for (Block block : rows.folds().get(k)) {
        levels[b] = block.means[Block.level(member)];
        errors[b] = levels[b] - blind.mean(block);
        residuals[b] = (float) errors[b];
        if (b++ % stride == 0) {
          double[] predicted = blind.rows(block);
          double[] residual = Samples.difference(block.rows(Block.level(member)), predicted);
          samples.add(Roughness.Sample.of(block.rows(Block.level(member)), predicted));
          within += Math.pow(Samples.deviation(residual), 2);
        }
      }
    }
    double variance = Arrays.stream(errors).map(r -> r * r).average().orElse(1) + Double.MIN_NORMAL;
    heldOut = Math.sqrt(variance);
    rowError = Math.sqrt(variance + within / Math.max(1, samples.size()));
    int lag = Math.max(1, levels.length / CHANGES);
    witnessed =
        levels.length >= FEWEST_BLOCKS
            && heldOut < WITNESSED
            && 2 * Math.pow(change(errors, lag), 2) < Math.pow(change(levels, lag), 2);
    // What differs from one block to the next averages out, but never more than half of it all.
    double passing = levels.length < 2 ? 0 : Math.min(Math.pow(change(errors, 1), 2), variance) / 2;
    double independent = Math.max(1, levels.length * passing / (2 * variance - passing));
    double caution = UNSEEN * (1 + HIDDEN_CAUSES * heldOut) * (1 + FEW / independent);
    double stays = variance - passing;

    noise = caution * Math.sqrt(passing);
    lasting =
        Math.sqrt(caution * caution * stays + LEAST_ERROR * LEAST_ERROR + quantum * quantum / 12);

    roughness = new Roughness(samples, quantum, heldOut);
  }

  long bytes() {
    return 4L * residuals.length + novelty.bytes() + 16L * prediction.terms.length + 512;
  }

  /** By channel, how far a bias moves the prediction of {@link #residual}. */
  double[] weights(Block block) {
    return witnessed ? prediction.slopes(block) : new double[block.means.length / Terms.COUNT];
  }

  Conditions conditions(Block block) {
    if (!witnessed) {
      return new Conditions(
          1,
          0,
          Optional.of(
                  "It reads far outside its range in training, and no other sensor can tell whether that is right.")
              .filter(unused -> range.excess(block.means[Block.level(member)]) > range.width()));
    }
    double extrapolated = novelty.extrapolated(block);
    double usual = Math.hypot(noise, lasting);
    double strangeness = novelty.strangeness(block);
    double further = Math.hypot(extrapolated * GROWTH, novelty.guessed(block) / usual);
    double error = usual * Math.hypot(strangeness, further);
    boolean outside =
        extrapolated > range.width()
            || (strangeness > STRANGE && error > 1)
            || (extrapolated > OUTSIDE * range.width() && error > OUTSIDE);
    return new Conditions(
        strangeness,
        further,
        Optional.of(
                "The conditions are outside those seen in training, so the others cannot tell what it should read.")
            .filter(unused -> outside));
  }

  /**
   * A block's residual, with the prediction as its unit. The highest and the lowest quarter of the
   * rows are left out, so that a wrong row or a transient moves nothing. A member without witnesses
   * is only held against its own spread in training.
   */
  SymptomEstimate residual(Block block) {
    if (!witnessed) {
      double level = block.means[Block.level(member)];
      return SymptomEstimate.of(level, 0, 1, 0);
    }
    double[] predicted = prediction.rows(block);
    double[] residual = Samples.difference(block.rows(Block.level(member)), predicted);
    double[] sorted = residual.clone();
    Arrays.sort(sorted);
    double sum = 0;
    double level = 0;
    int count = 0;
    for (int t = 0; t < residual.length; t++) {
      if (residual[t] >= sorted[sorted.length / 4]
          && residual[t] <= sorted[sorted.length - 1 - sorted.length / 4]) {
        sum += residual[t];
        level += predicted[t];
        count++;
      }
    }
    // A noisy sensor has a noisy mean.
    double rough = Math.sqrt(Roughness.rowToRow(residual, residual) / count);
    return SymptomEstimate.of(sum / count, Math.max(noise, rough), lasting, level / count);
  }

  /** The same with the errors of some conditions. */
  static SymptomEstimate widened(
      SymptomEstimate residual, Conditions conditions, Baseline baseline) {
    // A replacement's baseline comes from a few windows, whose error adds to the model's.
    int replaced = baseline.equals(Baseline.TRAINED) ? 1 : 2;
    return SymptomEstimate.of(
        residual.value(),
        residual.noise() * conditions.strangeness(),
        Math.hypot(
            residual.lasting() * conditions.strangeness() * replaced,
            residual.error() * conditions.further()),
        residual.unit());
  }

  /** Puts a block's own symptoms into the readings, and tells whether its residual is impulsive. */
  boolean read(
      Block block,
      Conditions conditions,
      Baseline baseline,
      double limit,
      Map<Symptom, SymptomEstimate> readings) {
    double[] predicted = prediction.rows(block);
    double[] rows = block.rows(Block.level(member));
    readings.put(
        Symptom.NOISE,
        roughness.read(
            Roughness.Sample.of(rows, predicted),
            baseline.noise() + UNSEEN_GAIN * UNSEEN_GAIN * prediction.unrest(block),
            conditions.strangeness(),
            limit));
    if (Arrays.stream(rows).allMatch(value -> value == rows[0])) {
      DoubleSummaryStatistics moved = Arrays.stream(predicted).summaryStatistics();
      // A deadband or a coarse converter holds a value until it is off by a step, either way.
      double missed = moved.getMax() - moved.getMin() - 2 * quantum;
      double error =
          Math.max(rowError, Math.hypot(noise, lasting))
              * Math.hypot(conditions.strangeness(), conditions.further());
      readings.put(Symptom.STILL, SymptomEstimate.of(missed, 0, error, 0));
    }
    return Roughness.impulsive(Samples.difference(rows, predicted));
  }

  /** What a long run like the training would show of a healthy member. */
  Optional<SymptomEstimate> expected(Symptom symptom, double limit) {
    return Optional.of(symptom)
        .filter(unused -> witnessed)
        .map(
            known ->
                switch (known) {
                  case BIAS, SLOPE -> SymptomEstimate.of(0, noise / 2, lasting, 0);
                  case NOISE -> roughness.quiet(limit);
                  default -> null;
                });
  }

  private static double change(double[] values, int lag) {
    return Samples.deviation(
        IntStream.range(lag, values.length)
            .mapToDouble(b -> values[b] - values[b - lag])
            .toArray());
  }
}
