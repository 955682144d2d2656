package org.sensorsieve.lab.bridge;

import java.util.random.RandomGenerator;

/**
 * A car or a lorry. Its tyres press on the deck with a force that swings as road roughness drives
 * the bounce of its body and the hop of its axles. Its steady weight, which hardly accelerates a
 * long span, is left out.
 */
final class Vehicle {
  static final double MEAN_SPEED = 22;

  /** Metres from the centre line. */
  final double lane;

  /** For each sample of the block: the force in newtons, and the position in metres. */
  final double[] force;

  final double[] position;

  private final double step;
  private final Suspension body;
  private final Suspension axles;
  private double at;

  Vehicle(double at, boolean forward, double rate, int block, RandomGenerator random) {
    this.at = at;
    boolean lorry = random.nextDouble() < 0.2;
    double weight = lorry ? random.nextDouble(8e4, 3e5) : random.nextDouble(1.2e4, 3e4);
    step = (forward ? 1 : -1) * MEAN_SPEED * random.nextDouble(0.75, 1.25) / rate;
    lane = (forward ? 1 : -1) * random.nextDouble(1.5, 4.5);
    body = new Suspension(random.nextDouble(1.2, 3.5), 0.03 * weight, rate);
    axles = new Suspension(random.nextDouble(9, 15), 0.015 * weight, rate);
    force = new double[block];
    position = new double[block];
  }

  /** Drives on for one block. */
  void advance(double level, RandomGenerator random) {
    for (int t = 0; t < force.length; t++) {
      force[t] = level * (body.next(random) + axles.next(random));
      position[t] = at;
      at += step;
    }
  }

  double at() {
    return at;
  }

  /** A well-damped resonance under white noise, with a given RMS. */
  private static final class Suspension {
    private static final double DAMPING = 0.2;

    private final double cos;
    private final double sin;
    private final double drive;
    private double re;
    private double im;

    Suspension(double frequency, double rms, double rate) {
      double angle = 2 * Math.PI * frequency / rate;
      double radius = Math.exp(-DAMPING * angle);
      cos = radius * Math.cos(angle);
      sin = radius * Math.sin(angle);
      drive = frequency < 0.4 * rate ? rms * Math.sqrt(2 * (1 - radius * radius)) : 0;
    }

    double next(RandomGenerator random) {
      double turned = cos * re - sin * im + drive * random.nextGaussian();
      im = sin * re + cos * im;
      re = turned;
      return im;
    }
  }
}
