package org.sensorsieve.lab.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The motion of one section's modes, block by block. */
final class ModalResponse {
  /** The density of the ambient modal force, in units of unit modal mass. */
  private static final double AMBIENT = 0.25;

  /** Above this frequency, in Hz, the ambient force falls off. */
  private static final double AMBIENT_CORNER = 3;

  private static final double GUST_SECONDS = 20;
  private static final double GUST_SPREAD = 0.25;
  private static final double MILLIMETRES = 1000;

  /** The vehicles that may touch the section in this block. */
  final List<Vehicle> vehicles = new ArrayList<>();

  private final Section section;
  private final double rate;
  private final boolean gusty;
  private final SplittableRandom random;
  private final double[] re;
  private final double[] im;
  private double gust;

  ModalResponse(Section section, double rate, boolean gusty, SplittableRandom random) {
    this.section = section;
    this.rate = rate;
    this.gusty = gusty;
    this.random = random;
    re = new double[section.modes().size()];
    im = new double[re.length];
    for (int k = 0; k < re.length; k++) {
      Bridge.Mode mode = section.modes().get(k).mode();
      double decay = 2 * Math.PI * mode.frequency() * mode.damping();
      double spread = ambient(mode) / Math.sqrt(4 * decay);
      re[k] = spread * random.nextGaussian();
      im[k] = spread * random.nextGaussian();
    }
  }

  private static double ambient(Bridge.Mode mode) {
    return AMBIENT / Math.hypot(1, mode.frequency() / AMBIENT_CORNER);
  }

  /** Adds one block of accelerations to {@code channels[sensor][sample]}. */
  void advance(Weather weather, double[] scratch, double[][] channels) {
    if (gusty) {
      double memory = Math.exp(-scratch.length / rate / GUST_SECONDS);
      gust = memory * gust + GUST_SPREAD * Math.sqrt(1 - memory * memory) * random.nextGaussian();
    }
    for (int k = 0; k < re.length; k++) {
      Section.LocalMode local = section.modes().get(k);
      Arrays.fill(scratch, 0);
      for (Vehicle vehicle : vehicles) {
        press(vehicle, local, scratch);
      }
      ring(
          k,
          local.mode(),
          1 + weather.detuning() * local.sensitivity + weather.frost() * local.frostRise,
          weather.wind() * Math.exp(gust),
          scratch);
      for (int i = 0; i < local.sensors.length; i++) {
        add(
            MILLIMETRES * (local.sensors[i] + weather.frost() * local.frostChange[i]),
            scratch,
            channels[section.firstSensor + i]);
      }
    }
    vehicles.clear();
  }

  private void press(Vehicle vehicle, Section.LocalMode local, double[] force) {
    double lever = local.mode().torsion() ? vehicle.lane : 1;
    float[] road = local.road;
    for (int t = 0; t < force.length; t++) {
      double along = vehicle.position[t] - section.start;
      if (along >= 0 && along < section.length) {
        double place = along / Section.ROAD_STEP;
        int point = (int) place;
        double shape = road[point] + (place - point) * (road[point + 1] - road[point]);
        force[t] += lever * shape * vehicle.force[t];
      }
    }
  }

  /**
   * Turns modal force f into modal acceleration, in place. With the pole p, z' = p z + f and the
   * acceleration is Im(p² z) / Im(p) + f. Vehicle forces are held over a sample and integrated
   * exactly; the ambient force is a random impulse at each sample.
   */
  private void ring(int k, Bridge.Mode mode, double tuning, double level, double[] signal) {
    double omega = 2 * Math.PI * mode.frequency() * tuning;
    double poleRe = -mode.damping() * omega;
    double poleIm = omega * Math.sqrt(1 - mode.damping() * mode.damping());
    double cos = Math.exp(poleRe / rate) * Math.cos(poleIm / rate);
    double sin = Math.exp(poleRe / rate) * Math.sin(poleIm / rate);
    double holdRe = ((cos - 1) * poleRe + sin * poleIm) / (omega * omega);
    double holdIm = (sin * poleRe - (cos - 1) * poleIm) / (omega * omega);
    double fromRe = 2 * poleRe;
    double fromIm = (poleRe * poleRe - poleIm * poleIm) / poleIm;
    double impulse = level * ambient(mode) / Math.sqrt(rate);
    double x = re[k];
    double y = im[k];
    for (int t = 0; t < signal.length; t++) {
      double force = signal[t];
      signal[t] = fromRe * x + fromIm * y + force;
      double turned = cos * x - sin * y + (holdRe * force + impulse * random.nextGaussian());
      y = sin * x + cos * y + holdIm * force;
      x = turned;
    }
    re[k] = x;
    im[k] = y;
  }

  private static void add(double factor, double[] from, double[] to) {
    for (int t = 0; t < to.length; t++) {
      to[t] += factor * from[t];
    }
  }
}
