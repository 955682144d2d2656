package org.sensorsieve.lab.fault;

/**
 * The statistics of a healthy channel that size a fault. Missing samples are skipped.
 *
 * @param excursion the largest distance from the mean
 */
public record Spread(double mean, double sigma, double excursion) {
  public static Spread of(double[] samples) {
    double sum = 0;
    int count = 0;
    for (double sample : samples) {
      if (!Double.isNaN(sample)) {
        sum += sample;
        count++;
      }
    }
    double mean = sum / Math.max(1, count);
    double squares = 0;
    double excursion = 0;
    for (double sample : samples) {
      if (!Double.isNaN(sample)) {
        squares += (sample - mean) * (sample - mean);
        excursion = Math.max(excursion, Math.abs(sample - mean));
      }
    }
    return new Spread(mean, Math.sqrt(squares / Math.max(1, count)), excursion);
  }
}
