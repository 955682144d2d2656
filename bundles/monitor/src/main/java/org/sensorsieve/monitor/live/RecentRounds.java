package org.sensorsieve.monitor.live;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;

/** What recent rounds showed of each sensor, for whoever asks why. Safe for all threads. */
final class RecentRounds {
  private static final int MOST_ROUNDS = 360;

  /** One round's probabilities; NaN where there was no verdict. */
  private static final class Round {
    final Instant time;
    final float[] probabilities;

    Round(Instant time, float[] probabilities) {
      this.time = time;
      this.probabilities = probabilities;
    }
  }

  private final Deque<Round> rounds = new ArrayDeque<>();
  private final Map<Integer, List<Diagnosis.PoolTest>> convictions = new HashMap<>();
  private final Map<Integer, Window> measured = new HashMap<>();
  private final Map<Integer, Estimate> estimates = new HashMap<>();
  private List<Diagnosis.PoolTest> tests = List.of();
  private List<String> sensors = List.of();

  /** Forgets everything if the sensors are others now. */
  synchronized void about(List<String> names) {
    if (!names.equals(sensors)) {
      sensors = names;
      rounds.clear();
      convictions.clear();
      measured.clear();
      estimates.clear();
      tests = List.of();
    }
  }

  synchronized void saw(Window window, Set<Integer> present) {
    for (int sensor : present) {
      measured.put(sensor, window.select(sensor));
      estimates.remove(sensor);
    }
  }

  synchronized void estimated(Map<Integer, Estimate> more) {
    estimates.putAll(more);
  }

  synchronized boolean hasEstimate(int sensor) {
    return estimates.containsKey(sensor);
  }

  synchronized void judged(Diagnosis diagnosis) {
    float[] probabilities = new float[sensors.size()];
    tests = diagnosis.tests();
    for (int s = 0; s < probabilities.length; s++) {
      Verdict verdict = diagnosis.verdicts().get(s);
      probabilities[s] =
          verdict.status() == Status.UNKNOWN ? Float.NaN : (float) verdict.probability();
      if (diagnosis.unheld().get(s).status() == Status.FAULTY && !testsOf(s).isEmpty()) {
        convictions.put(s, testsOf(s));
      } else if (verdict.status() == Status.OK) {
        convictions.remove(s);
      }
    }
    rounds.add(new Round(diagnosis.end(), probabilities));
    if (rounds.size() > MOST_ROUNDS) {
      rounds.removeFirst();
    }
  }

  synchronized SensorDetail detail(
      Verdict verdict, Optional<Assurance> assurance, CalibrationHistory calibration) {
    int sensor = sensors.indexOf(verdict.sensor());
    if (sensor < 0) {
      return new SensorDetail(
          verdict,
          Optional.empty(),
          Optional.empty(),
          List.of(),
          List.of(),
          assurance,
          calibration);
    }
    return new SensorDetail(
        verdict,
        Optional.ofNullable(measured.get(sensor)),
        Optional.ofNullable(estimates.get(sensor)),
        rounds.stream()
            .filter(round -> !Float.isNaN(round.probabilities[sensor]))
            .map(round -> new SensorDetail.Point(round.time, round.probabilities[sensor]))
            .toList(),
        convictions.getOrDefault(sensor, testsOf(sensor)).stream()
            .map(
                test ->
                    new SensorDetail.NamedTest(
                        test.sensors().stream().map(sensors::get).toList(),
                        test.outcome(),
                        test.confirmation()))
            .toList(),
        assurance,
        calibration);
  }

  private List<Diagnosis.PoolTest> testsOf(int sensor) {
    return Diagnosis.PoolTest.bearingOn(sensor, tests);
  }
}
