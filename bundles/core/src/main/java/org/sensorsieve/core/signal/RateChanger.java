package org.sensorsieve.core.signal;

import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Window;

/**
 * Brings a stream to another rate. The result does not depend on how the input is cut into windows.
 */
public interface RateChanger {
  /**
   * Takes the next samples, with gaps as NaN, and returns those that are now complete: perhaps
   * none.
   */
  Window push(Window input);

  /** Ends the stream, and returns its last samples. */
  Window finish();

  /** A filter for vibration, and a mean for levels. */
  static RateChanger of(ModelKind kind, int sensors, double from, double to) {
    return kind == ModelKind.SLOW
        ? new Averager(sensors, from, to)
        : new Resampler(sensors, from, to);
  }
}
