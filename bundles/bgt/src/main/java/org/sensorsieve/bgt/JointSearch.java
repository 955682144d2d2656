package org.sensorsieve.bgt;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.strategy.Anytime;
import org.sensorsieve.core.strategy.Remembering;

/** Runs one {@link JointRound} a window, and turns its result into the next window's prior. */
final class JointSearch implements Anytime, Remembering {
  /** The chance that a faulty sensor is still faulty in the next window. */
  static final double PERSISTENCE = 0.9;

  /** Less suspicion than this is forgotten, so that quiet rounds are alike and share pools. */
  private static final double FORGOTTEN = 0.2;

  private final double onset;
  private final boolean scores;
  private final RandomGenerator random;
  private final double[] priors;
  private List<Integer> judged = List.of();
  private @Nullable JointRound round;

  /**
   * Starts with no history.
   *
   * @param prior a sensor's chance of being faulty before it is first tested
   * @param onset a healthy sensor's chance of turning faulty by the next window
   * @param scores whether to read each member's score where the tester gives it
   */
  JointSearch(int sensors, double prior, double onset, boolean scores, RandomGenerator random) {
    this.scores = scores;
    this.onset = onset;
    this.random = random;
    priors = new double[sensors];
    Arrays.fill(priors, prior);
  }

  @Override
  public Findings run(PoolTester tester) {
    if (scores && tester instanceof ZoneTester zone && WholePool.suits(zone)) {
      judged = zone.available();
      Findings findings = WholePool.run(priors.length, zone);
      confirmed(findings);
      return findings;
    }
    JointRound started = new JointRound(priors, tester, random);
    round = started;
    started.run();
    judged = started.tested();
    Findings findings = started.findings();
    round = null;
    confirmed(findings);
    return findings;
  }

  @Override
  public List<Double> priors() {
    return Arrays.stream(priors).boxed().toList();
  }

  @Override
  public void recall(List<Double> stored) {
    Arrays.setAll(priors, stored::get);
  }

  @Override
  public Findings soFar() {
    return Objects.requireNonNull(round, "No round is under way").findings();
  }

  @Override
  public void confirmed(Findings findings) {
    for (int sensor : judged) {
      double chance = findings.probabilities().get(sensor);
      priors[sensor] = chance >= FORGOTTEN ? chance * PERSISTENCE : onset;
    }
  }
}
