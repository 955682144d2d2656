package org.sensorsieve.bgt;

import java.util.Map;
import org.sensorsieve.core.strategy.StrategySettings;

/**
 * The settings of BGT and KF-BGT.
 *
 * @param prior each sensor's chance of being faulty before any test
 * @param opening the random pools that start a round
 * @param map whether to decode by maximum a posteriori and not by threshold
 * @param threshold a sensor is faulty when its chance of being normal is below this
 * @param alpha the assumed chance of a false positive, or NaN for each pool's own
 * @param beta the assumed chance of a miss, or NaN for each pool's own
 * @param doubt a round stops once fewer sensors than this are expected to be misjudged
 */
record BgtOptions(
    double prior,
    int opening,
    boolean map,
    double threshold,
    double alpha,
    double beta,
    double doubt) {
  static BgtOptions read(String strategy, int sensors, Map<String, String> settings) {
    StrategySettings read =
        new StrategySettings(
            strategy,
            settings,
            "prior",
            "opening",
            "decoder",
            "threshold",
            "alpha",
            "beta",
            "doubt");
    return new BgtOptions(
        read.probability("prior", Math.min(0.2, 2.0 / sensors)),
        read.count("opening", 0, 1),
        read.choice("decoder", "threshold", "map").equals("map"),
        read.probability("threshold", 0.2),
        read.probability("alpha", Double.NaN),
        read.probability("beta", Double.NaN),
        read.probability("doubt", 0.05));
  }
}
