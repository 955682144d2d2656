package org.sensorsieve.lab.plant;

import org.sensorsieve.core.data.InputException;

/**
 * How a plant serves its recording.
 *
 * @param port on loopback; 0 takes a free one
 * @param block 1 for scalar tags; otherwise the samples in an array, timed by its first
 * @param backlog seconds of history, with past timestamps, for the first subscriber
 * @param speed seconds played in a second; timestamps keep the recording's spacing
 * @param patient whether the plant waits for a first subscriber, and later for a slow one
 * @param loop whether the recording starts again at its end
 */
public record PlantOptions(
    int port, int block, double backlog, double speed, boolean patient, boolean loop) {
  public PlantOptions {
    if (port < 0 || port > 65_535) {
      throw new InputException("The port must be from 0 to 65535, not " + port + ".");
    }
    if (block < 1 || block > 10_000) {
      throw new InputException("A block must have 1 to 10000 samples, not " + block + ".");
    }
    if (!(backlog >= 0 && backlog <= 86_400)) {
      throw new InputException("The backlog must be from 0 to 86400 seconds, not " + backlog + ".");
    }
    if (!(speed >= 0.01 && speed <= 1000)) {
      throw new InputException("The speed must be from 0.01 to 1000, not " + speed + ".");
    }
  }

  /** Real time, whether or not anyone listens. */
  public static PlantOptions live(int port, int block, double backlog) {
    return new PlantOptions(port, block, backlog, 1, false, false);
  }
}
