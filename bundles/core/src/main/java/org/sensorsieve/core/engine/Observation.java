package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.ZoneEvidence;

/** One window of one zone, ready for tests. Safe to share between threads. */
public interface Observation {
  /**
   * What the calibrated test says of a pool.
   *
   * @param members by channel
   * @param account the best one of this window alone, in any one symptom
   * @param culprit who to set aside first, since the likelihood cannot undo what is wrong there
   * @param limit the standard errors beyond which a symptom is a fault
   */
  record Result(
      ZoneEvidence evidence,
      Map<Integer, Member> members,
      Account account,
      Optional<Suspect> culprit,
      double limit) {
    public Result {
      members = Map.copyOf(members);
    }

    /** Above 1 if a member is wrong, or disturbed by one that is; 0 for a sensor that is none. */
    public double score(int sensor) {
      return evidence.significance(sensor) / limit;
    }

    public Outcome outcome() {
      if (account.merit() > 0) {
        return new Outcome(true, account.score());
      }
      double score = members.keySet().stream().mapToDouble(this::score).max().orElse(0);
      return new Outcome(false, Math.min(1, score));
    }
  }

  /**
   * What a test tells of one member, beside its evidence.
   *
   * @param witnessed whether the rest of the pool sees enough of it to compare it with
   * @param variance that of its signal, in units of its scale
   * @param residual that of what the rest leave unexplained of it
   * @param band where {@link Symptom#BAND} was measured
   * @param impulsive whether its residual is made of single samples, not of steady noise
   * @param doubt why the test cannot call it ok, if it cannot
   */
  record Member(
      boolean witnessed,
      double variance,
      double residual,
      Band band,
      boolean impulsive,
      Optional<String> doubt) {}

  /**
   * A reading and its prediction.
   *
   * @param signals these two, as channels
   * @param uncertainty the standard deviation of their difference if the sensor were healthy
   */
  record Comparison(Window signals, double uncertainty) {}

  /** Frequencies, in cycles a sample. */
  record Band(double lowest, double highest) {
    public static final Band ALL = new Band(0, 0.5);

    /** Where a drift shows. */
    public static final Band SLOW = new Band(0, 1.0 / 32);
  }

  /**
   * How far a mode has moved since training.
   *
   * @param frequency in training, in Hz
   * @param shift as a share of that frequency
   * @param spread the standard deviation of the shift in a healthy window
   */
  record ModeShift(double frequency, double shift, double spread) {}

  /**
   * The same window, with all that was computed of it, where the modes lately shared another shift.
   */
  default Observation following(double shift) {
    return this;
  }

  /** Frees what was computed. It is computed again if it is needed. */
  default void forget() {}

  /** Whether the gaps in these channels leave enough data for a test. */
  boolean testable(int[] channels);

  /** The calibrated test. */
  Result examine(int[] pool, Criteria criteria);

  /** The same, where some members are in doubt, and so do not tell the conditions. */
  default Result examine(int[] pool, List<Integer> doubted, Criteria criteria) {
    return examine(pool, criteria);
  }

  /** The same with rougher limits that cost less, for an outcome that will be confirmed. */
  default Outcome search(int[] pool, Criteria criteria) {
    return examine(pool, criteria).outcome();
  }

  /** The paper's test: filters each half and compares the states. */
  Outcome compareHalves(Pool pool, double falseAlarmRate);

  /**
   * The targets as the Kalman smoother of the trusted channels sees them: own units; no level, but
   * for slow tags.
   */
  Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets);

  /**
   * The signals of {@link #reconstruct} alone, in the targets' order, which needs no calibration.
   */
  List<double[]> smooth(int[] trusted, int[] targets);

  /**
   * A target beside what the trusted channels predict of it. Far cheaper than {@link #reconstruct},
   * but without the window's ends and what is slower than a frame.
   */
  Comparison compare(int[] trusted, int target);

  /** The modes that stand out in these channels. */
  List<ModeShift> modeShifts(int[] trusted);
}
