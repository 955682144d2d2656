package org.sensorsieve.recordings.arrays;

/**
 * The stored numbers of an array that are no readings, by the CF conventions: its fill and missing
 * values, and all outside its valid range.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and only read.
record Absence(double[] marks, double least, double most) {
  static final Absence NONE =
      new Absence(new double[0], Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  boolean has(double stored) {
    // An attribute may have more digits than the floats that it is about.
    for (double mark : marks) {
      if (stored == mark || stored == (double) (float) mark) {
        return true;
      }
    }
    return (stored < least && stored != (double) (float) least)
        || (stored > most && stored != (double) (float) most);
  }
}
