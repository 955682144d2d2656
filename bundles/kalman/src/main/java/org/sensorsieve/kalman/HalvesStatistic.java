package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Limit;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * The paper's statistic for one pool: the mean over time of |x(A) - x(B)| in the maximum norm, for
 * the state estimates of the two halves. It is taken over the pool's median RMS, and its limit
 * comes from held-out data, since a fixed threshold would depend on basis, units and excitation.
 */
final class HalvesStatistic {
  private static final int MOST_STRETCHES = 8;
  private static final double LEAST_SPREAD = 0.03;
  // The filters start from zero and need a moment.
  private static final int SETTLING = 64;

  private final ModalFilter left;
  private final ModalFilter right;
  private final int[] members;
  private final double mean;
  private final double spread;

  /** {@code optimism} is what {@link #optimism} measured for the zone. */
  HalvesStatistic(KalmanZone zone, Pool pool, double optimism) {
    StateSpace system = zone.zone().system();
    left = zone.filter(system, zone.withInputs(pool.left()));
    right = zone.filter(system, zone.withInputs(pool.right()));
    members = pool.members();
    List<Window> stretches =
        zone.zone().folds().stream().flatMap(fold -> fold.heldOut().stream()).toList();
    int count = Math.min(MOST_STRETCHES, stretches.size());
    double[] healthy =
        IntStream.range(0, count)
            .mapToDouble(
                k ->
                    logDiscrepancy(
                        left,
                        right,
                        members,
                        system.states(),
                        Spectra.centred(stretches.get(k * stretches.size() / count), s -> 1)))
            .toArray();
    mean = Samples.mean(healthy) + optimism;
    spread =
        Math.hypot(
            Samples.deviation(healthy) * Math.sqrt((count + 1.0) / (count - 1)), LEAST_SPREAD);
  }

  /**
   * How much larger the log statistic is on data that the model never saw. Measured once, on all of
   * a zone, because cross-fitting each pool would need two Riccati solutions for every fold.
   */
  static double optimism(KalmanZone tests) {
    Zone zone = tests.zone();
    Pool pool = Pool.of(zone.testable());
    double sum = 0;
    for (Fold fold : zone.folds()) {
      double[][] data = Spectra.centred(fold.heldOut().get(0), s -> 1);
      ToDoubleFunction<StateSpace> statistic =
          system ->
              logDiscrepancy(
                  tests.filter(system, tests.withInputs(pool.left())),
                  tests.filter(system, tests.withInputs(pool.right())),
                  pool.members(),
                  system.states(),
                  data);
      sum += statistic.applyAsDouble(fold.system()) - statistic.applyAsDouble(zone.system());
    }
    return Math.max(0, sum / zone.folds().size());
  }

  long bytes() {
    return left.bytes() + right.bytes();
  }

  Outcome judge(double[][] channels, int states, double falseAlarmRate) {
    double limit = mean + spread * Limit.of(Math.min(0.2, falseAlarmRate * members.length), 1);
    double score = Math.exp(logDiscrepancy(left, right, members, states, channels) - limit);
    return new Outcome(score > 1, score);
  }

  private static double logDiscrepancy(
      ModalFilter left, ModalFilter right, int[] members, int states, double[][] channels) {
    double[] state = new double[states];
    double[] surprise = new double[right.innovation().rows()];
    double[] sum = new double[1];
    left.run(
        channels,
        (t, other, unused) -> {
          double largest = 0;
          for (int i = 0; i < states; i++) {
            double difference = Math.abs(state[i] - other[i]);
            largest = difference > largest ? difference : largest;
          }
          sum[0] += t < SETTLING ? 0 : largest;
          right.innovate(channels, t, state, surprise);
          right.advance(state, surprise);
        });
    double level =
        Samples.median(
            Arrays.stream(members).mapToDouble(s -> Samples.deviation(channels[s])).toArray());
    return Math.log(sum[0] / (channels[0].length - SETTLING) / level);
  }
}
