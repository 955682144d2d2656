package org.sensorsieve.lab.evaluate;

import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

/**
 * The sum of some runs.
 *
 * @param detection faulty sensors flagged, of the faulty sensors
 * @param falseAlarms healthy sensors flagged, of the healthy sensors
 * @param kindRight faults named rightly, of those found
 * @param unknown sensors without a verdict, of all sensors
 * @param misfits runs in which the model was said to fit no longer
 * @param estimated found faults that had a virtual sensor, of those found
 * @param estimateError the mean of their RMS errors over sigma, or NaN
 * @param missed how often each sensor's fault was missed
 * @param blamed how often each sensor was flagged while healthy
 * @param named how often a found fault was given each kind
 */
public record Score(
    int runs,
    Rate detection,
    Rate falseAlarms,
    Rate kindRight,
    Rate unknown,
    int misfits,
    double meanTests,
    int mostTests,
    Rate estimated,
    double estimateError,
    Map<String, Integer> missed,
    Map<String, Integer> blamed,
    Map<String, Integer> named) {

  public static Score of(List<TrialResult> runs) {
    Map<String, Integer> missed = new TreeMap<>();
    Map<String, Integer> blamed = new TreeMap<>();
    Map<String, Integer> named = new TreeMap<>();
    long sensors = 0;
    long faulty = 0;
    long right = 0;
    long unknown = 0;
    for (TrialResult run : runs) {
      List<Verdict> verdicts = run.diagnosis().verdicts();
      sensors += verdicts.size();
      faulty += run.faults().size();
      for (int sensor = 0; sensor < verdicts.size(); sensor++) {
        Verdict verdict = verdicts.get(sensor);
        FaultKind injected = run.faults().get(sensor);
        boolean flagged = verdict.status() == Status.FAULTY;
        unknown += verdict.status() == Status.UNKNOWN ? 1 : 0;
        if (flagged && injected != null) {
          FaultKind kind = verdict.fault().map(Fault::kind).orElse(FaultKind.OTHER);
          named.merge(kind.label(), 1, Integer::sum);
          right += kind == injected ? 1 : 0;
        } else if (flagged || injected != null) {
          (flagged ? blamed : missed).merge(verdict.sensor(), 1, Integer::sum);
        }
      }
    }
    IntSummaryStatistics tests =
        runs.stream().mapToInt(run -> run.diagnosis().tests().size()).summaryStatistics();
    double[] errors =
        runs.stream().flatMap(run -> run.errors().stream()).mapToDouble(e -> e).toArray();
    return new Score(
        runs.size(),
        new Rate(sum(named), faulty),
        new Rate(sum(blamed), sensors - faulty),
        new Rate(right, sum(named)),
        new Rate(unknown, sensors),
        (int) runs.stream().filter(run -> run.diagnosis().misfit().isPresent()).count(),
        tests.getAverage(),
        Math.max(0, tests.getMax()),
        new Rate(errors.length, sum(named)),
        Arrays.stream(errors).average().orElse(Double.NaN),
        Collections.unmodifiableMap(missed),
        Collections.unmodifiableMap(blamed),
        Collections.unmodifiableMap(named));
  }

  private static long sum(Map<String, Integer> counts) {
    return counts.values().stream().mapToLong(count -> count).sum();
  }
}
