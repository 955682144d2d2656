package org.sensorsieve.lab.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The modes that have their home in three spans. Unequal spans confine a viaduct's modes, so each
 * section is solved with just one more span on either side, and its modes reach the sensors there
 * too. That couples neighbours at a cost linear in the length. A bridge of three spans is exact.
 */
final class Section {
  /** Metres between the points of {@link LocalMode#road}. */
  static final double ROAD_STEP = 2;

  private static final double HIGHEST_FREQUENCY = 40;
  private static final Girder.Properties BENDING = new Girder.Properties(2.2e11, 0, 1e4, 2e10, 3e9);
  private static final Girder.Properties TORSION =
      new Girder.Properties(1.2e12, 2.5e10, 1.6e5, 1e11, 0);

  /**
   * Frost stiffens the surfacing a little and the rubber bearings a lot. These are factors on their
   * stiffness.
   */
  private static final double FROZEN_DECK = 1.06;

  private static final double FROZEN_BEARINGS = 1.3;
  private static final double FROZEN_GRIP = 2.15;

  /** A mode with its shape where it is read and where it is driven. */
  static final class LocalMode {
    private final Bridge.Mode mode;

    /** Its share of the bridge's change of frequency with temperature. */
    final double sensitivity;

    /** The deflection at each sensor of the section. */
    final double[] sensors;

    /** The deflection, or the twist, along the centre line. */
    final float[] road;

    /** In full frost: its relative rise of frequency, and what is added to {@link #sensors}. */
    final double frostRise;

    final double[] frostChange;

    private LocalMode(
        Bridge.Mode mode,
        double sensitivity,
        double[] sensors,
        float[] road,
        double frostRise,
        double[] frostChange) {
      this.frostRise = frostRise;
      this.frostChange = frostChange;
      this.mode = mode;
      this.sensitivity = sensitivity;
      this.sensors = sensors;
      this.road = road;
    }

    Bridge.Mode mode() {
      return mode;
    }
  }

  final double start;
  final double length;
  final int firstSensor;
  private final List<LocalMode> modes = new ArrayList<>();

  /** The frozen modes are solved only if it can freeze. */
  Section(BridgeLayout layout, int index, Bridge.Damage damage, double rate, boolean freezes) {
    start = layout.pier(firstSpan(index));
    length = layout.pier(endSpan(layout, index)) - start;
    firstSensor = layout.sensorFrom(start);
    for (boolean torsion : new boolean[] {false, true}) {
      Girder girder = girder(layout, index, torsion, damage, false);
      List<Girder.Shape> shapes = girder.modes();
      List<Girder.Shape> frozen =
          freezes ? girder(layout, index, torsion, damage, true).modes() : shapes;
      SplittableRandom random =
          new SplittableRandom(layout.seed() * 100_003 + 2L * index + (torsion ? 1 : 0));
      for (Girder.Shape shape : shapes) {
        // Drawn for every mode in turn, so that neither damage nor the rate changes them.
        Bridge.Mode mode =
            new Bridge.Mode(shape.frequency, random.nextDouble(0.005, 0.02), torsion);
        double sensitivity = random.nextDouble(0.7, 1);
        if (seen(shape, rate)
            && (firstSpan(index) + girder.home(shape)) / BridgeLayout.SECTION_SPANS == index) {
          modes.add(
              place(layout, girder, shape, frozen.get(shapes.indexOf(shape)), mode, sensitivity));
        }
      }
    }
  }

  List<LocalMode> modes() {
    return modes;
  }

  /** The largest relative drop of frequency among the modes around the damage. */
  static double largestShift(BridgeLayout layout, Bridge.Damage damage, double rate) {
    int index = damage.span() / BridgeLayout.SECTION_SPANS;
    double largest = 0;
    for (boolean torsion : new boolean[] {false, true}) {
      List<Girder.Shape> sound = girder(layout, index, torsion, Bridge.Damage.NONE, false).modes();
      List<Girder.Shape> damaged = girder(layout, index, torsion, damage, false).modes();
      for (int k = 0; seen(sound.get(k), rate); k++) {
        largest = Math.max(largest, 1 - damaged.get(k).frequency / sound.get(k).frequency);
      }
    }
    return largest;
  }

  private LocalMode place(
      BridgeLayout layout,
      Girder girder,
      Girder.Shape shape,
      Girder.Shape frozen,
      Bridge.Mode mode,
      double sensitivity) {
    double[] sensors = new double[layout.sensorFrom(start + length) - firstSensor];
    double[] cold = new double[sensors.length];
    double alike = 0;
    for (int i = 0; i < sensors.length; i++) {
      double lever = mode.torsion() ? layout.across(firstSensor + i) : 1;
      sensors[i] = lever * girder.value(shape, layout.along(firstSensor + i) - start);
      cold[i] = lever * girder.value(frozen, layout.along(firstSensor + i) - start);
      alike += cold[i] * sensors[i];
    }
    // The sign of an eigenvector is arbitrary.
    double sign = Math.copySign(1, alike);
    Arrays.setAll(cold, i -> sign * cold[i] - sensors[i]);
    float[] road = new float[(int) (length / ROAD_STEP) + 2];
    for (int i = 0; i < road.length; i++) {
      road[i] = (float) girder.value(shape, i * ROAD_STEP);
    }
    return new LocalMode(
        mode, sensitivity, sensors, road, frozen.frequency / shape.frequency - 1, cold);
  }

  private static boolean seen(Girder.Shape shape, double rate) {
    return shape.frequency <= Math.min(HIGHEST_FREQUENCY, 0.4 * rate);
  }

  private static Girder girder(
      BridgeLayout layout, int index, boolean torsion, Bridge.Damage damage, boolean frozen) {
    int first = firstSpan(index);
    double[] spans =
        IntStream.range(first, endSpan(layout, index)).mapToDouble(layout::length).toArray();
    Girder.Properties mild = torsion ? TORSION : BENDING;
    return new Girder(
        frozen ? mild.stiffer(FROZEN_DECK, FROZEN_BEARINGS, FROZEN_GRIP) : mild,
        spans,
        damage.span() - first,
        damage.loss());
  }

  private static int firstSpan(int index) {
    return Math.max(0, index * BridgeLayout.SECTION_SPANS - 1);
  }

  private static int endSpan(BridgeLayout layout, int index) {
    return Math.min(layout.spans(), (index + 1) * BridgeLayout.SECTION_SPANS + 1);
  }
}
