package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.signal.Samples;

/** One member against some witnesses, with errors from held-out rows. Sizes are in sigma. */
final class LevelTest {
  /** A member has witnesses if its held-out error is below this. */
  private static final double WITNESSED = 0.5;

  /**
   * Any two tags that creep for the whole of training seem to explain each other. So witnesses must
   * also explain half of its changes over this share of the training.
   */
  private static final int CHANGES = 32;

  /** What a short training cannot tell of another month. */
  private static final double LEAST_ERROR = 0.02;

  /** Four quarters of one record differ less than the records to come. */
  private static final double UNSEEN = 1.2;

  /**
   * What is unexplained has causes that nobody measures, and those range further than training
   * shows.
   */
  private static final double HIDDEN_CAUSES = 3;

  /** Fewer blocks allow no test. */
  private static final int FEWEST_BLOCKS = 6;

  /**
   * An error from so many independent blocks is doubled. A residual that wanders slowly has few.
   */
  private static final double FEW = 6;

  /** For each sigma of extrapolation, the error grows by this many times itself. */
  private static final double GROWTH = 3;

  /** So many times the range and the extrapolation together, no condition explains a residual. */
  private static final double ABSURD = 10;

  /**
   * Past this share of the range in training, an error of this size means that it cannot tell; past
   * a whole range, any does.
   */
  private static final double OUTSIDE = 0.25;

  /** A witness's gain may be off by this share without a flag, and then roughens the residual. */
  private static final double UNSEEN_GAIN = 0.15;

  /** A replacement's baseline comes from a few windows, whose error adds to the model's. */
  private static final double REPLACED = 2;

  /**
   * With witnesses so many times further out than usual, and an error of a whole sigma, an ok would
   * say nothing.
   */
  private static final double STRANGE = 3;

  /** Each costs a prediction of every row. */
  private static final int MOST_ROUGH_BLOCKS = 512;

  static final String OUTSIDE_REASON =
      "The conditions are outside those seen in training, so the others cannot tell what it should read.";

  final Prediction prediction;

  /** The RMS of the held-out blocks' mean residuals, and that of single rows. */
  final double heldOut;

  final double rowError;
  final boolean witnessed;

  private final int member;
  private final double quantum;
  private final Range range;
  private final double noise;
  private final double lasting;
  private final Novelty novelty;
  private final Roughness roughness;

  LevelTest(Healthy healthy, Recipe recipe, int member, int[] witnesses) {
    this.member = member;
    Rows rows = healthy.rows(member);
    quantum = healthy.quanta[member];
    range = healthy.ranges.get(member);
    prediction = recipe.fit(rows.whole(), member, witnesses);
    novelty = new Novelty(healthy, member, witnesses, prediction);
    double[] levels = new double[rows.blocks()];
    double[] residuals = new double[levels.length];
    List<Roughness.Sample> samples = new ArrayList<>();
    int stride = 1 + levels.length / MOST_ROUGH_BLOCKS;
    double within = 0;
    for (int k = 0, b = 0; k < rows.folds().size(); k++) {
      Prediction blind = recipe.fit(rows.without().get(k), member, witnesses);
      for (Block block : rows.folds().get(k)) {
        levels[b] = block.means[Block.level(member)];
        residuals[b] = levels[b] - blind.mean(block);
        if (b++ % stride == 0) {
          double[] predicted = blind.rows(block);
          double[] residual = Samples.difference(block.rows(Block.level(member)), predicted);
          samples.add(Roughness.Sample.of(block.rows(Block.level(member)), predicted));
          within += Math.pow(Samples.deviation(residual), 2);
        }
      }
    }
    heldOut = Math.sqrt(Arrays.stream(residuals).map(r -> r * r).average().orElse(1));
    rowError = Math.sqrt(heldOut * heldOut + within / Math.max(1, samples.size()));
    int lag = Math.max(1, levels.length / CHANGES);
    witnessed =
        levels.length >= FEWEST_BLOCKS
            && heldOut < WITNESSED
            && 2 * Math.pow(change(residuals, lag), 2) < Math.pow(change(levels, lag), 2);
    // What differs from one block to the next averages out, but never more than half of it all.
    double passing = Math.min(change(residuals, 1), heldOut) / Math.sqrt(2);
    double independent =
        Math.max(
            1,
            levels.length
                * passing
                * passing
                / (2 * heldOut * heldOut - passing * passing + Double.MIN_NORMAL));
    double caution = UNSEEN * (1 + HIDDEN_CAUSES * heldOut) * (1 + FEW / independent);
    noise = caution * passing;
    lasting =
        Math.sqrt(
            caution * caution * (heldOut * heldOut - passing * passing)
                + LEAST_ERROR * LEAST_ERROR
                + quantum * quantum / 12);
    roughness = new Roughness(samples, quantum, heldOut);
  }

  double residual(Block block) {
    return block.means[Block.level(member)] - prediction.mean(block);
  }

  /** The block's mean residual over its held-out RMS, whether or not it has witnesses. */
  double surprise(Block block) {
    return Math.abs(residual(block)) / Math.max(heldOut, LEAST_ERROR) / novelty.strangeness(block);
  }

  /**
   * Without witnesses, all that can be told is whether it reads anything like it did in training.
   */
  Member screened(Block block) {
    return range.excess(block.means[Block.level(member)]) > range.width()
        ? Member.undecided(
            "It reads far outside its range in training, and no other sensor can tell whether that is right.")
        : new Member(new Symptoms(Map.of(), 1), 0, Band.ALL, false);
  }

  /** What a block shows, with the score still to be set. */
  Member read(Block block, Baseline baseline) {
    if (!witnessed) {
      return screened(block);
    }
    double extrapolated = novelty.extrapolated(block);
    double usual = Math.hypot(noise, lasting);
    double strangeness = novelty.strangeness(block);
    double further = Math.hypot(extrapolated * GROWTH * usual, novelty.guessed(block));
    double widening = Math.hypot(strangeness, further / usual);
    double width = range.width();
    boolean outside =
        extrapolated > width
            || (strangeness > STRANGE && widening * usual > 1)
            || (extrapolated > OUTSIDE * width && widening * usual > OUTSIDE);
    if (outside && Math.abs(residual(block)) < ABSURD * (width + extrapolated)) {
      return Member.undecided(OUTSIDE_REASON);
    }
    double[] predicted = prediction.rows(block);
    double[] readings = block.rows(Block.level(member));
    double[] residual = Samples.difference(readings, predicted);
    int[] middle = middle(residual);
    double bias = Arrays.stream(middle).mapToDouble(t -> residual[t]).average().orElseThrow();
    double level = lasting * strangeness * (baseline.equals(Baseline.TRAINED) ? 1 : REPLACED);
    Map<Symptom, Reading> found = new EnumMap<>(Symptom.class);
    found.put(
        Symptom.BIAS,
        Reading.of(
            1 / (widening * widening),
            bias,
            noise * strangeness,
            Math.hypot(level, further),
            bias * bias,
            Arrays.stream(middle).mapToDouble(t -> predicted[t]).average().orElseThrow()));
    found.put(
        Symptom.NOISE,
        roughness.read(
            Roughness.Sample.of(readings, predicted),
            baseline.noise() + UNSEEN_GAIN * UNSEEN_GAIN * prediction.unrest(block),
            strangeness));
    if (Arrays.stream(readings).allMatch(value -> value == readings[0])) {
      DoubleSummaryStatistics moved = Arrays.stream(predicted).summaryStatistics();
      // A deadband or a coarse converter holds a value until it is off by a step, either way.
      double missed = moved.getMax() - moved.getMin() - 2 * quantum;
      found.put(
          Symptom.STILL,
          Reading.of(1, missed, Math.max(rowError, usual) * widening, 0, missed * missed, 1));
    }
    return new Member(new Symptoms(found, 1), 0, Band.ALL, Roughness.impulsive(residual));
  }

  /** What a long run like the training would show of a healthy member. */
  Symptoms expected() {
    return witnessed
        ? new Symptoms(
            Map.of(
                Symptom.BIAS,
                Reading.of(1, 0, noise / 2, lasting, 0, 0),
                Symptom.SLOPE,
                Reading.of(1, 0, 0, Symptoms.SLOPE_SHARE * lasting, 0, 1),
                Symptom.NOISE,
                roughness.quiet()),
            1)
        : new Symptoms(Map.of(), 1);
  }

  /**
   * The rows but the highest and the lowest quarter, so that a wrong row or a transient moves
   * nothing.
   */
  private static int[] middle(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(t -> values[t]))
        .skip(values.length / 4)
        .limit(values.length - values.length / 4 * 2L)
        .mapToInt(t -> t)
        .toArray();
  }

  private static double change(double[] values, int lag) {
    return Samples.deviation(
        IntStream.range(lag, values.length)
            .mapToDouble(b -> values[b] - values[b - lag])
            .toArray());
  }
}
