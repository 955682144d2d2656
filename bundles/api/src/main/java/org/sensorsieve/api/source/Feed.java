package org.sensorsieve.api.source;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A monitor's inlet. Any thread may call it, and no call blocks for long. Times are source times in
 * nanoseconds since the epoch; a value of bad quality is NaN.
 */
@ProviderType
public interface Feed {
  /** Names the sensors; later calls use their positions in this list. May be repeated. */
  void declare(List<String> sensors);

  /** One sample. */
  void sample(int sensor, long timeNanos, double value);

  /** Evenly spaced samples, the first at the given time. The array is not kept. */
  void block(int sensor, long firstNanos, double[] values);

  /** The link works. */
  void connected();

  /** The link is down; the reason is shown to the operator. */
  void disconnected(String reason);

  /** Something the integrator should put right, with the cure; the source carries on. */
  void warn(String message);
}
