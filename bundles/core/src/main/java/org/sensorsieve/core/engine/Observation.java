package org.sensorsieve.core.engine;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;

/** One window of one zone, ready for tests. Safe to share between threads. */
public interface Observation {
  /**
   * What the calibrated statistic says of a pool.
   *
   * @param scores for each member, above 1 if it is wrong or disturbed by one that is
   * @param blamed the member whose fault would best explain a positive outcome
   * @param band where its residual stands out most; all frequencies if no band does
   */
  record Evidence(Map<Integer, Double> scores, int blamed, Band band) {
    public Evidence {
      scores = Map.copyOf(scores);
    }

    public Outcome outcome() {
      double score = Collections.max(scores.values());
      return new Outcome(score > 1, score);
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
  record Band(double lowest, double highest) {}

  /**
   * How far a mode has moved since training.
   *
   * @param frequency in training, in Hz
   * @param shift as a share of that frequency
   * @param spread the standard deviation of the shift in a healthy window
   */
  record ModeShift(double frequency, double shift, double spread) {}

  /** Whether the gaps in these channels leave enough data for a test. */
  boolean testable(int[] channels);

  /** The calibrated test. The false-alarm rate is that of each member. */
  Evidence examine(int[] pool, double falseAlarmRate);

  /** The paper's test: filters each half and compares the states. */
  Outcome compareHalves(Pool pool, double falseAlarmRate);

  /** A copy of the window, {@code [channel][sample]}, scaled and centred. */
  double[][] channels();

  /** The targets as the Kalman smoother of the trusted channels sees them: own units, no level. */
  Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets);

  /**
   * A target beside what the trusted channels predict of it. Far cheaper than {@link #reconstruct},
   * but without the window's ends and what is slower than a frame.
   */
  Comparison compare(int[] trusted, int target);

  /** The modes that stand out in these channels. */
  List<ModeShift> modeShifts(int[] trusted);
}
