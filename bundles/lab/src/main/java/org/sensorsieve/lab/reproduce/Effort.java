package org.sensorsieve.lab.reproduce;

import java.util.List;

/**
 * How many runs an experiment gets.
 *
 * @param runs for each point of a CGT experiment
 * @param adaptiveRuns for each point of an experiment whose pools differ from run to run
 * @param designs the seeds of a strategy that the runs share, so that gains can be cached
 * @param largeRuns for each point with 1,000 sensors
 * @param noises the measurement noises, in per cent of the signal's variance
 */
record Effort(int runs, int adaptiveRuns, int designs, int largeRuns, List<Integer> noises) {
  static final Effort FULL = new Effort(100, 50, 25, 40, List.of(0, 2, 10, 20, 30));
  static final Effort QUICK = new Effort(18, 10, 5, 5, List.of(0, 10, 30));
}
