package org.sensorsieve.lab.fault;

/**
 * The statistics of a healthy channel that size a fault. Missing samples are skipped.
 *
 * @param excursion the largest distance from the mean
 */
public record Spread(double mean, double sigma, double excursion) {
  public static Spread of(double[] samples) {
    Gatherer gatherer = new Gatherer();
    for (double sample : samples) {
      gatherer.add(sample);
    }
    return gatherer.spread();
  }

  /**
   * Takes the samples one by one, by Welford's recurrence, so that their number costs no memory.
   */
  public static final class Gatherer {
    private int count;
    private double mean;
    private double squares;
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;

    public void add(double sample) {
      if (!Double.isNaN(sample)) {
        double step = sample - mean;
        mean += step / ++count;
        squares += step * (sample - mean);
        lowest = Math.min(lowest, sample);
        highest = Math.max(highest, sample);
      }
    }

    /** The samples that were not missing. */
    public int count() {
      return count;
    }

    public Spread spread() {
      return count == 0
          ? new Spread(0, 0, 0)
          : new Spread(mean, Math.sqrt(squares / count), Math.max(highest - mean, mean - lowest));
    }
  }
}
