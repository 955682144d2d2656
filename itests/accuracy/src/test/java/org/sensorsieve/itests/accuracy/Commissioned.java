package org.sensorsieve.itests.accuracy;

import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.Bridge;

/** The simulated bridge with traffic, trained once on ten minutes for all tests that need it. */
final class Commissioned {
  static final Bridge BRIDGE = Bridge.builder().build();
  static final Trained TRAINED = Trained.on(BRIDGE.recording(600, 1));

  private Commissioned() {}

  static Recording healthy(double seconds, long seed) {
    return Recording.of(
        "healthy", BRIDGE.sensors(), BRIDGE.start(seed).next((int) (seconds * BRIDGE.rate())));
  }
}
