package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.kalman.cache.Lazy;

/**
 * Beta for any pool and member. It is known for the whole zone from the coverage, and it grows as
 * the pool loses the member's neighbours, at a slope measured by trying faults in small pools.
 */
final class MissRates {
  private static final double FLOOR = 0.01;
  private static final double CEILING = 0.8;
  private static final int TRIAL_POOLS = 4;
  private static final int TRIAL_POOL_SIZE = 4;
  // The trials are the hard half of the kinds; spikes, flips and dead sensors show in any pool.
  private static final double SHARE_OF_KINDS = 0.5;

  private final KalmanZone zone;
  private final int[] all;
  private final double[] inZone;
  private final double[] fullSupport;
  private final Lazy<Double> slope = new Lazy<>(this::measureSlope);

  MissRates(KalmanZone zone) {
    this.zone = zone;
    all = zone.sensors();
    fullSupport = Arrays.stream(all).mapToDouble(s -> support(all, s)).toArray();
    inZone = new double[all.length];
    List<TrainingReport.SensorFit> fits = zone.model().report().sensors();
    for (int s = 0; s < all.length && !fits.isEmpty(); s++) {
      TrainingReport.SensorFit fit = fits.get(zone.zone().sensors().get(s));
      inZone[s] =
          Stream.of(
                      fit.smallestGain() > InjectedFault.GAIN.size,
                      fit.smallestNoise() > InjectedFault.NOISE.size,
                      fit.smallestDrift() > InjectedFault.DRIFT.size)
                  .filter(missed -> missed)
                  .count()
              / 3.0;
    }
  }

  double of(int[] pool, int member) {
    double lost = lost(pool, member);
    double missed = inZone[member] + (lost > 0 ? slope.get() * lost * (1 - inZone[member]) : 0);
    return Math.min(CEILING, FLOOR + SHARE_OF_KINDS * missed);
  }

  private double lost(int[] pool, int member) {
    return pool.length == all.length ? 0 : 1 - support(pool, member) / fullSupport[member];
  }

  private double support(int[] pool, int member) {
    double sum = Double.MIN_NORMAL;
    for (int other : pool) {
      sum += other == member ? 0 : zone.affinity(member, other);
    }
    return Math.sqrt(sum);
  }

  private double measureSlope() {
    List<Frame> frames = zone.reference().typical();
    List<Integer> order = Arrays.stream(all).boxed().collect(Collectors.toList());
    Random random = new Random(all.length);
    double excess = 0;
    double exposure = Double.MIN_NORMAL;
    for (int k = 0; k < TRIAL_POOLS; k++) {
      Collections.shuffle(order, random);
      int[] pool = order.stream().limit(TRIAL_POOL_SIZE).mapToInt(i -> i).sorted().toArray();
      PoolLikelihood test = zone.calibrated(pool);
      for (int member : pool) {
        for (InjectedFault trial : InjectedFault.values()) {
          boolean seen =
              test.judge(
                      trial.inject(frames, member),
                      0,
                      channel -> Optional.empty(),
                      channel -> Baseline.TRAINED,
                      new Criteria(PipelineOptions.defaults().limit(), List.of()),
                      true)
                  .outcome()
                  .positive();
          excess += (seen ? 0 : 1) - inZone[member];
          exposure += lost(pool, member) * (1 - inZone[member]);
        }
      }
    }
    return Math.max(0, Math.min(2, excess / exposure));
  }
}
