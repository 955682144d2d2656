package org.sensorsieve.opcua.client;

/**
 * Tells an array of channels from a block of samples. In blocks, the step from one element to the
 * next is on average alike at every place, also from the end of one to the start of the next.
 * Between channels it is not.
 */
final class ArraySteps {
  /** Longer arrays are taken for blocks: among many places, one stands out by chance. */
  private static final int LONGEST = 128;

  /** From this many arrays on, chance makes one place's mean step less than twice another's. */
  private static final int FEWEST_ARRAYS = 64;

  /** After this many the answer stands, and costs nothing more. */
  private static final int MOST_ARRAYS = 1024;

  private static final double UNLIKE = 3;

  private double[] steps = new double[0];
  private double previous = Double.NaN;
  private int arrays;

  void add(double[] array) {
    if (array.length > LONGEST || arrays >= MOST_ARRAYS) {
      return;
    }
    if (steps.length != array.length) {
      steps = new double[array.length];
      arrays = 0;
    }
    for (int i = 0; i < array.length; i++) {
      double step = Math.abs(array[i] - previous);
      steps[i] += Double.isFinite(step) ? step : 0;
      previous = array[i];
    }
    arrays++;
  }

  boolean lookLikeChannels() {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double sum : steps) {
      least = sum < least ? sum : least;
      most = sum > most ? sum : most;
    }
    return arrays >= FEWEST_ARRAYS && most > UNLIKE * least;
  }
}
