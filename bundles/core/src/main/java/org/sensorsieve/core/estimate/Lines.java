package org.sensorsieve.core.estimate;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The evidence on the straight line from each slow sensor's true level to its reading. Over a short
 * time a bias and a gain look alike, so both are kept in one likelihood: of p channels, parameter c
 * is the bias of channel c, and p + c its slope about the mean of training.
 *
 * @param joint whose units are the means of training, over sigma
 */
public record Lines(Scores joint) {
  /** A level must have varied by this much, in sigma, to show a gain; less may be its own error. */
  private static final double LEAST_SPREAD = 0.25;

  /** Of one window, from the likelihood of the biases and each member's level in it. */
  public static Lines of(
      int[] pool, Quadratic biases, double[] levels, double[] means, double passing) {
    int p = pool.length;
    Quadratic both = new Quadratic(2 * p);
    double[] factors = new double[2 * p];
    Arrays.setAll(factors, k -> k < p ? 1 : levels[k - p]);
    for (int a = 0; a < 2 * p; a++) {
      both.score[a] = factors[a] * biases.score[a % p];
      for (int b = 0; b <= a; b++) {
        both.information[a][b] = factors[a] * factors[b] * biases.information[a % p][b % p];
      }
    }
    return new Lines(
        Scores.of(
            2 * means.length,
            parameters(pool, means.length),
            both,
            passing,
            k -> means[pool[k % p]]));
  }

  /** Of biases, by channel, whose errors are independent and whose units are their levels. */
  public static Lines of(int channels, Map<Integer, SymptomEstimate> biases) {
    Scores own = Scores.of(channels, biases);
    int[] pool = biases.keySet().stream().mapToInt(c -> c).sorted().toArray();
    double windows = biases.values().stream().mapToDouble(SymptomEstimate::windows).max().orElse(1);
    Lines one =
        of(
            pool,
            new Quadratic(pool.length).add(own.part(pool), 1 / windows),
            Arrays.stream(pool).mapToDouble(own::unit).toArray(),
            new double[channels],
            own.passing());
    return new Lines(one.joint.repeated(windows));
  }

  /** The scores of each symptom of levels. A slope turns about the mean level of these windows. */
  Map<Symptom, Scores> scores() {
    Scores biases = joint.along(c -> 1, c -> 0, 0);
    return Map.of(
        Symptom.BIAS, biases,
        Symptom.SLOPE, joint.along(c -> -biases.unit(c), c -> 1, LEAST_SPREAD * LEAST_SPREAD),
        Symptom.SCALE, joint.along(joint::unit, c -> 1, LEAST_SPREAD * LEAST_SPREAD));
  }

  /** The slope that the members share, whatever their biases. */
  Optional<SymptomEstimate> slope(int[] members) {
    int count = members.length;
    Quadratic own = joint.part(parameters(members, joint.size() / 2));
    double ofBiases = own.information(IntStream.range(0, count).toArray());
    for (int k = 0; k < count; k++) {
      own.free(k);
    }
    int[] slopes = new int[count];
    Arrays.setAll(slopes, k -> count + k);
    double information = own.information(slopes);
    // Beyond the range of training the weights themselves are in doubt, so a wider one adds
    // nothing.
    double share = count > 1 ? 1 : Math.min(1, ofBiases / information);
    return information > LEAST_SPREAD * LEAST_SPREAD * ofBiases
        ? joint
            .estimate(share * own.score(slopes), share * information, members)
            // Two tests of one window may differ in a level, but a window is only one point of a
            // line.
            .filter(slope -> Math.round(slope.windows()) > 1)
        : Optional.empty();
  }

  Lines plus(Lines earlier) {
    return new Lines(joint.plus(earlier.joint));
  }

  Lines and(Lines other) {
    return new Lines(joint.and(other.joint));
  }

  /** Where each member may follow any line. */
  Lines free(int[] members) {
    return new Lines(joint.freeEach(parameters(members, joint.size() / 2)));
  }

  Lines given(int[] members, double furthest) {
    return new Lines(joint.given(parameters(members, joint.size() / 2), furthest));
  }

  private static int[] parameters(int[] members, int channels) {
    int[] both = new int[2 * members.length];
    Arrays.setAll(
        both, k -> k < members.length ? members[k] : channels + members[k - members.length]);
    return both;
  }
}
