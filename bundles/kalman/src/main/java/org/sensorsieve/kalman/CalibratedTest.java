package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Evidence;
import org.sensorsieve.core.signal.Samples;

/**
 * The default statistic for one pool: its smoother, and where its features lay in held-out data.
 */
final class CalibratedTest {
  // Floors under each spread. A few blocks understate it, and smaller changes are not worth an
  // alarm.
  private static final double LEAST_SPREAD = 0.2;
  private static final double LEAST_AMPLITUDE_SPREAD = 0.03;
  private static final double LEAST_CORRELATION_SPREAD = 0.05;
  // The blocks' worth of weight that the other members' spread gets.
  private static final int BORROWED_BLOCKS = 4;
  // A residual below 3% of the reading's RMS in a band, or a peak below 10% of it, is no fault.
  private static final double LEAST_BAND = Math.log(1e-3);
  private static final double LEAST_PEAK = Math.log(0.01);

  // At twice the limit 1% will do, so that a passing lorry does not hide a plain fault.
  private static final double LEAST_CLEAR_BAND = Math.log(1e-4);

  private final int[] pool;
  private final int tested;
  private final PoolSmoother smoother;
  private final double[][] mean;
  private final double[][] spread;
  private final double[] unexplained;

  /** The first {@code tested} members are judged; the rest are inputs. */
  CalibratedTest(Reference reference, int[] pool, int tested, Framing framing) {
    this.pool = pool.clone();
    this.tested = tested;
    smoother = new PoolSmoother(reference.spectrum(), pool, framing);
    List<Features> blocks = reference.crossFit(pool, framing);
    int n = blocks.size();
    int count = blocks.get(0).values[0].length;
    mean = new double[pool.length][count];
    spread = new double[pool.length][count];
    double[] values = new double[n];
    double[] variances = new double[pool.length];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < pool.length; i++) {
        for (int b = 0; b < n; b++) {
          values[b] = blocks.get(b).values[i][k];
        }
        mean[i][k] = Samples.mean(values);
        variances[i] = Math.pow(Samples.deviation(values), 2) * n / (n - 1);
      }
      double usual = Samples.median(variances);
      double floor =
          k == Features.AMPLITUDE
              ? LEAST_AMPLITUDE_SPREAD
              : k == Features.CORRELATION ? LEAST_CORRELATION_SPREAD : LEAST_SPREAD;
      for (int i = 0; i < pool.length; i++) {
        double shrunk =
            (variances[i] * (n - 1) + usual * BORROWED_BLOCKS) / (n - 1 + BORROWED_BLOCKS);
        spread[i][k] = Math.sqrt(Math.max(variances[i], shrunk) * (1 + 1.0 / n) + floor * floor);
      }
    }
    unexplained = new double[pool.length];
    Arrays.setAll(
        unexplained,
        i ->
            Samples.mean(
                blocks.stream()
                    .mapToDouble(block -> block.error[i] / block.variance[i])
                    .toArray()));
  }

  long bytes() {
    return smoother.bytes();
  }

  /** The share of a member's held-out variance that the others leave unexplained. */
  double unexplained(int position) {
    return unexplained[position];
  }

  /** A member's spectrum in a frame of the zone, then that of its prediction from the others. */
  Optional<Frame> predict(Frame zoneFrame, int position) {
    return Optional.of(zoneFrame.select(pool))
        .filter(GapFiller::canFill)
        .map(new GapFiller(smoother)::fill)
        .map(
            frame -> {
              double[] re = new double[smoother.framing.bins];
              double[] im = new double[smoother.framing.bins];
              smoother.precision.times(frame, position, re, im);
              double[] diagonal = smoother.precision.re[position][position];
              Arrays.setAll(re, f -> frame.re()[position][f] - re[f] / diagonal[f]);
              Arrays.setAll(im, f -> frame.im()[position][f] - im[f] / diagonal[f]);
              return frame.select(new int[] {position, position}).with(1, re, im);
            });
  }

  /** Judges frames of the zone, of which at least one must be fit for {@link GapFiller}. */
  Evidence judge(List<Frame> zoneFrames, double falseAlarmRate) {
    GapFiller filler = new GapFiller(smoother);
    Features seen =
        new Features(
            smoother,
            zoneFrames.stream()
                .map(frame -> frame.select(pool))
                .filter(GapFiller::canFill)
                .map(filler::fill)
                .toList());
    int checks = seen.size[0].length;
    double limit = Limit.of(falseAlarmRate, checks + 3);
    double[] scores = new double[tested];
    double[] levels = new double[tested];
    double[] byCheck = new double[checks];
    Map<Integer, Double> byMember = new HashMap<>();
    for (int i = 0; i < tested; i++) {
      levels[i] = Math.abs(standard(seen, i, Features.LEVEL)) / limit;
      scores[i] = Math.max(levels[i], Math.max(gain(seen, i), flip(seen, i)) / limit);
      for (int c = 0; c < checks; c++) {
        double score =
            Math.min(
                    standard(seen, i, Features.againstResiduals(c)),
                    standard(seen, i, Features.againstReadings(c)))
                / limit;
        double least = c == Features.PEAK ? LEAST_PEAK : score > 2 ? LEAST_CLEAR_BAND : LEAST_BAND;
        score = seen.size[i][c] < least ? Math.min(score, 0.5) : score;
        scores[i] = Math.max(scores[i], score);
        byCheck[c] = Math.max(byCheck[c], score);
      }
      byMember.put(pool[i], scores[i]);
    }
    int worst = Samples.largest(byCheck);
    Framing framing = smoother.framing;
    Band band =
        worst == Features.PEAK || byCheck[worst] <= 1
            ? new Band(0, 0.5)
            : new Band(
                (double) framing.edges[worst - 1] / framing.length,
                (double) framing.edges[worst] / framing.length);
    return new Evidence(byMember, pool[blame(seen, scores, levels, byCheck)], band);
  }

  /**
   * A wrong level is a member's own doing. Otherwise a fault raises its neighbours' scores too, and
   * may raise them more where their limits are tighter; but its own whitened residual is the
   * largest.
   */
  private int blame(Features seen, double[] scores, double[] levels, double[] byCheck) {
    int loudest = Samples.largest(levels);
    int worst = Samples.largest(scores);
    if (levels[loudest] > 1 || scores[worst] <= 1) {
      return levels[loudest] > 1 ? loudest : worst;
    }
    double[] guilt = new double[tested];
    for (int c = 0; c < byCheck.length; c++) {
      double total = 0;
      for (int i = 0; i < tested; i++) {
        total += seen.strength[i][c];
      }
      for (int i = 0; i < tested && byCheck[c] > 1; i++) {
        guilt[i] += scores[i] > 1 ? byCheck[c] * seen.strength[i][c] / total : 0;
      }
    }
    int guiltiest = Samples.largest(guilt);
    return guilt[guiltiest] > 0 ? guiltiest : worst;
  }

  /**
   * Noise in the reading or in its prediction changes their ratio by up to the correlation, so only
   * a change beyond that counts. This keeps a quiet night from looking like a loss of gain.
   */
  private double gain(Features seen, int i) {
    double correlation =
        Math.min(seen.values[i][Features.CORRELATION], mean[i][Features.CORRELATION]);
    return Math.abs(standard(seen, i, Features.AMPLITUDE))
        + Math.log(Math.max(0.01, correlation)) / spread[i][Features.AMPLITUDE];
  }

  private double flip(Features seen, int i) {
    return Math.min(
        -standard(seen, i, Features.CORRELATION),
        -seen.values[i][Features.CORRELATION] / LEAST_CORRELATION_SPREAD);
  }

  private double standard(Features seen, int i, int feature) {
    return (seen.values[i][feature] - mean[i][feature]) / spread[i][feature];
  }
}
