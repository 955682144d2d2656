package org.sensorsieve.opcua.clock;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The least-squares line of time against sample number, through at least three points.
 *
 * @param start its time at number 0
 * @param scatter three standard errors of the period
 * @param error the scatter, and the one sample that a count can be off by
 */
record Slope(double start, double period, double scatter, double error) {
  /** Each round lowers the line, which shows more of the points that are late. */
  private static final int ROUNDS = 4;

  static Slope of(double[] numbers, double[] times) {
    int count = numbers.length;
    double meanNumber = Arrays.stream(numbers).sum() / count;
    double meanTime = Arrays.stream(times).sum() / count;
    double spread = 0;
    double covariance = 0;
    double variation = 0;
    for (int i = 0; i < count; i++) {
      spread += (numbers[i] - meanNumber) * (numbers[i] - meanNumber);
      covariance += (numbers[i] - meanNumber) * (times[i] - meanTime);
      variation += (times[i] - meanTime) * (times[i] - meanTime);
    }
    double period = covariance / spread;
    double residual = Math.max(0, variation - period * covariance) / (count - 2);
    double scatter = 3 * Math.sqrt(residual / spread);
    double error = scatter + period / (numbers[count - 1] - numbers[0]);
    return new Slope(meanTime - period * meanNumber, period, scatter, error);
  }

  /** The line without the points that are more than so late, while a third of them remain. */
  static Slope ofPunctual(double[] numbers, double[] times, double late) {
    Slope line = of(numbers, times);
    for (int round = 0; round < ROUNDS; round++) {
      Slope last = line;
      int[] punctual =
          IntStream.range(0, numbers.length)
              .filter(i -> times[i] - last.start - last.period * numbers[i] <= late)
              .toArray();
      if (punctual.length < Math.max(3, numbers.length / 3)) {
        break;
      }
      line = of(pick(numbers, punctual), pick(times, punctual));
    }
    return line;
  }

  private static double[] pick(double[] values, int[] indexes) {
    return Arrays.stream(indexes).mapToDouble(i -> values[i]).toArray();
  }
}
