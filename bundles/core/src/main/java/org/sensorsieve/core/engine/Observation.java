package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;

/** One window of one zone, ready for tests. Safe to share between threads. */
public interface Observation {
  /**
   * What the calibrated test says of a pool.
   *
   * @param blamed the member whose fault would best explain a positive outcome
   */
  record Evidence(Map<Integer, Member> members, int blamed) {
    public Evidence {
      members = Map.copyOf(members);
    }

    /** A member's score; 0 for a sensor that is none. */
    public double score(int sensor) {
      Member member = members.get(sensor);
      return member == null ? 0 : member.score();
    }

    public Outcome outcome() {
      double score = members.values().stream().mapToDouble(Member::score).max().orElse(0);
      return new Outcome(score > 1, score);
    }
  }

  /**
   * One member of a tested pool.
   *
   * @param score above 1 if it is wrong, or disturbed by one that is
   * @param band where {@link Symptom#BAND} was measured
   * @param impulsive whether its residual is made of single samples, not of steady noise
   * @param doubt why the test says nothing of it, if it does not
   */
  record Member(
      Symptoms symptoms, double score, Band band, boolean impulsive, Optional<String> doubt) {
    public Member(Symptoms symptoms, double score, Band band, boolean impulsive) {
      this(symptoms, score, band, impulsive, Optional.empty());
    }

    public static Member undecided(String reason) {
      return new Member(new Symptoms(Map.of(), 1), 0, Band.ALL, false, Optional.of(reason));
    }
  }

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

  /** The calibrated test. The false-alarm rate is that of each member. */
  Evidence examine(int[] pool, double falseAlarmRate);

  /** The same with rougher limits that cost less, for an outcome that will be confirmed. */
  default Outcome search(int[] pool, double falseAlarmRate) {
    return examine(pool, falseAlarmRate).outcome();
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

  /**
   * The witness that could as well be the wrong one: the target depends on it, and without it does
   * not show its present fault. Empty for vibration, where {@link #leansOn} and further tests tell
   * that.
   */
  default OptionalInt rival(int[] trusted, int target) {
    return OptionalInt.empty();
  }

  /**
   * The other members of a pool, first those on which one's prediction rests most. Empty for slow
   * tags.
   */
  default List<Integer> leansOn(int[] pool, int member) {
    return List.of();
  }
}
