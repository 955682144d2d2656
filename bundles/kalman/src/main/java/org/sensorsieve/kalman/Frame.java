package org.sensorsieve.kalman;

/**
 * The spectra of some channels over one frame, {@code [channel][bin]}. Nobody writes to the arrays.
 *
 * @param gaps for each channel, the samples of the frame that were missing
 */
@SuppressWarnings(
    "ArrayRecordComponent") // The inner loops need arrays, and frames are never compared.
record Frame(double[][] re, double[][] im, int[][] gaps) {
  Frame select(int[] channels) {
    Frame part =
        new Frame(
            new double[channels.length][],
            new double[channels.length][],
            new int[channels.length][]);
    for (int i = 0; i < channels.length; i++) {
      part.re[i] = re[channels[i]];
      part.im[i] = im[channels[i]];
      part.gaps[i] = gaps[channels[i]];
    }
    return part;
  }

  /** This frame with one channel's spectrum replaced. */
  Frame with(int channel, double[] real, double[] imaginary) {
    Frame changed = new Frame(re.clone(), im.clone(), gaps);
    changed.re[channel] = real;
    changed.im[channel] = imaginary;
    return changed;
  }

  int missing() {
    int count = 0;
    for (int[] gap : gaps) {
      count += gap.length;
    }
    return count;
  }
}
