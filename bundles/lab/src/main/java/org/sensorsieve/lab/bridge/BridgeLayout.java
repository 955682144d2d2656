package org.sensorsieve.lab.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Where the piers and the sensors stand, in metres from the first abutment. */
final class BridgeLayout {
  /** The spans of a section, the unit in which a viaduct is solved. */
  static final int SECTION_SPANS = 3;

  private static final int SENSORS_A_SPAN = 6;
  private static final double HALF_WIDTH = 6;

  private final long seed;
  private final double[] piers;
  private final double[] along;
  private final List<String> names;

  BridgeLayout(int sensors, long seed) {
    this.seed = seed;
    int spans = Math.max(SECTION_SPANS, (sensors + SENSORS_A_SPAN - 1) / SENSORS_A_SPAN);
    SplittableRandom random = new SplittableRandom(seed);
    SplittableRandom placing = random.split();
    piers = new double[spans + 1];
    for (int span = 0; span < spans; span++) {
      piers[span + 1] = piers[span] + random.nextDouble(60, 100);
    }
    along = new double[sensors];
    for (int sensor = 0; sensor < sensors; sensor++) {
      double place = (sensor + placing.nextDouble(0.3, 0.7)) * spans / sensors;
      int span = (int) place;
      // Nobody mounts an accelerometer over a bearing.
      along[sensor] = piers[span] + (0.08 + 0.84 * (place - span)) * length(span);
    }
    String pattern = "S%0" + Math.max(2, Integer.toString(sensors).length()) + "d";
    names =
        IntStream.rangeClosed(1, sensors)
            .mapToObj(number -> String.format(Locale.ROOT, pattern, number))
            .toList();
  }

  long seed() {
    return seed;
  }

  List<String> names() {
    return names;
  }

  int spans() {
    return piers.length - 1;
  }

  int sections() {
    return (spans() + SECTION_SPANS - 1) / SECTION_SPANS;
  }

  double pier(int index) {
    return piers[index];
  }

  double length(int span) {
    return piers[span + 1] - piers[span];
  }

  /** The span under a point, or the nearest one. */
  int spanAt(double position) {
    int found = Arrays.binarySearch(piers, position);
    return Math.max(0, Math.min(spans() - 1, found >= 0 ? found : -found - 2));
  }

  double along(int sensor) {
    return along[sensor];
  }

  /** The distance from the centre line: sensors take the two edges in turn. */
  double across(int sensor) {
    return sensor % 2 == 0 ? HALF_WIDTH : -HALF_WIDTH;
  }

  /** The first sensor at or beyond a point. */
  int sensorFrom(double position) {
    int found = Arrays.binarySearch(along, position);
    return found >= 0 ? found : -found - 1;
  }
}
