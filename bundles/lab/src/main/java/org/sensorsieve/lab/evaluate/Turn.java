package org.sensorsieve.lab.evaluate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sensorsieve.api.verdict.FaultKind;

/**
 * What one pass through the test records showed.
 *
 * @param data the name of the records
 * @param faulty what became of the injected fault; empty for the untouched records
 * @param falseFlags the sensors that were flagged while nothing was injected into them
 * @param misfits windows in which the model was said to fit no longer
 * @param unknown verdicts without evidence, of all verdicts
 * @param healthyIntervals at the end, the healthy sensors' intervals of gain and lag that held the
 *     truth, of those stated
 */
public record Turn(
    String data,
    Optional<Faulty> faulty,
    int windows,
    List<String> falseFlags,
    int misfits,
    Rate unknown,
    Rate healthyIntervals) {
  public Turn {
    falseFlags = List.copyOf(falseFlags);
  }

  /**
   * The sensor whose turn it was.
   *
   * @param delay the seconds of data from the onset to the end of the window that raised its flag;
   *     empty if it was missed
   * @param named the kind that its flag last had
   * @param gainError at the end, its estimated gain less the true one, if the fault is a gain
   * @param intervals at the end, whether the interval of its gain or its lag held the truth, if the
   *     fault is one of those and an interval was stated
   */
  public record Faulty(
      String sensor,
      OptionalDouble delay,
      Optional<FaultKind> named,
      OptionalDouble gainError,
      Rate intervals) {}
}
