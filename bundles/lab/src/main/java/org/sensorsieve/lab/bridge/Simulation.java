package org.sensorsieve.lab.bridge;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.sensorsieve.core.data.Window;

/**
 * The endless readings of a bridge, timed from the epoch. They do not depend on how they are cut
 * into windows. For one thread.
 */
public final class Simulation {
  /** About the RMS of a sensor at middling excitation, in mm/s². */
  private static final double TYPICAL_RMS = 15;

  private final BridgeLayout layout;
  private final Conditions conditions;
  private final double rate;
  private final SplittableRandom random;
  private final List<ModalResponse> responses;
  private final List<Vehicle> vehicles = new ArrayList<>();
  private final double[] noise;
  private final double[] bias;
  private final double[] scratch;
  private final double[][] block;
  private Weather weather;
  private double nextArrival;
  private int used;
  private long simulated;
  private long delivered;

  Simulation(
      BridgeLayout layout, List<Section> sections, Conditions conditions, double rate, long seed) {
    this.layout = layout;
    this.conditions = conditions;
    this.rate = rate;
    weather = conditions.at(0);
    random = new SplittableRandom(seed);
    boolean busy = conditions.traffic() > 0;
    responses =
        sections.stream().map(s -> new ModalResponse(s, rate, busy, random.split())).toList();
    int sensors = layout.names().size();
    SplittableRandom hardware = new SplittableRandom(~layout.seed());
    noise = hardware.doubles(sensors, 0.7, 1.4).map(x -> x * conditions.noise()).toArray();
    bias = hardware.doubles(sensors, -TYPICAL_RMS, TYPICAL_RMS).toArray();

    SplittableRandom quality = hardware.split();
    Arrays.setAll(
        noise, s -> noise[s] * Math.pow(conditions.noiseRange(), quality.nextDouble(-0.5, 0.5)));
    // A block is at most a second, so that no vehicle passes a whole span within one.
    scratch = new double[(int) Math.min(256, rate)];
    block = new double[sensors][scratch.length];
    used = scratch.length;
    for (double at = headway() * Vehicle.MEAN_SPEED; at < end(); ) {
      vehicles.add(new Vehicle(at, random.nextBoolean(), rate, scratch.length, random));
      at += headway() * Vehicle.MEAN_SPEED;
    }
    nextArrival = headway();
  }

  /** The next samples of all sensors. */
  public Window next(int rows) {
    double[][] channels = new double[block.length][rows];
    for (int row = 0; row < rows; ) {
      if (used == scratch.length) {
        advance();
        used = 0;
      }
      int count = Math.min(rows - row, scratch.length - used);
      for (int sensor = 0; sensor < block.length; sensor++) {
        System.arraycopy(block[sensor], used, channels[sensor], row, count);
      }
      used += count;
      row += count;
    }
    Instant start = Instant.EPOCH.plusNanos(Math.round(delivered * 1e9 / rate));
    delivered += rows;
    return Window.adopt(start, rate, channels);
  }

  private void advance() {
    double now = simulated / rate;
    weather = conditions.at(now);
    drive(now, weather.load());
    for (int sensor = 0; sensor < block.length; sensor++) {
      double[] channel = block[sensor];
      for (int t = 0; t < channel.length; t++) {
        channel[t] = bias[sensor] + TYPICAL_RMS * noise[sensor] * random.nextGaussian();
      }
    }

    for (ModalResponse response : responses) {
      response.advance(weather, scratch, block);
    }
    simulated += scratch.length;
  }

  private void drive(double now, double level) {
    vehicles.removeIf(vehicle -> vehicle.at() < 0 || vehicle.at() > end());
    for (; nextArrival <= now; nextArrival += headway()) {
      boolean forward = random.nextBoolean();
      vehicles.add(new Vehicle(forward ? 0 : end(), forward, rate, scratch.length, random));
    }
    for (Vehicle vehicle : vehicles) {
      int section = layout.spanAt(vehicle.at()) / BridgeLayout.SECTION_SPANS;
      vehicle.advance(level, random);
      for (int s = Math.max(0, section - 1); s < Math.min(responses.size(), section + 2); s++) {
        responses.get(s).vehicles.add(vehicle);
      }
    }
  }

  /** The seconds to the next vehicle. */
  private double headway() {
    return conditions.traffic() > 0
        ? random.nextExponential() * 60 / conditions.traffic() / weather.traffic()
        : Double.POSITIVE_INFINITY;
  }

  private double end() {
    return layout.pier(layout.spans());
  }
}
