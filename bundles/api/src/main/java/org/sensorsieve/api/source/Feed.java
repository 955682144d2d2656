package org.sensorsieve.api.source;

import java.util.List;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A monitor's inlet. Any thread may call it, and no call blocks for long. Times are source times in
 * nanoseconds since the epoch; a value of bad quality is NaN.
 */
@ProviderType
public interface Feed {
  /** Names the sensors; later calls use their positions in this list. May be repeated. */
  void declare(List<String> sensors);

  /**
   * Declares the sensors as {@link #declare} does, with what the source knows of each. Do so before
   * their first values: a tag that has been sorted stays where it is.
   *
   * @since 1.2
   */
  default void describe(List<Tag> tags) {
    declare(tags.stream().map(Tag::name).toList());
    for (int sensor = 0; sensor < tags.size(); sensor++) {
      if (!tags.get(sensor).unit().isEmpty()) {
        unit(sensor, tags.get(sensor).unit());
      }
    }
  }

  /**
   * Adds to a counter of the source's own, which the monitor shows as {@code source_NAME}. A name
   * is up to 40 small letters and underscores, and a source has up to 16.
   *
   * @since 1.2
   */
  default void count(String name, long more) {}

  /** One sample. */
  void sample(int sensor, long timeNanos, double value);

  /** Evenly spaced samples, the first at the given time. The array is not kept. */
  void block(int sensor, long firstNanos, double[] values);

  /** The link works. */
  void connected();

  /** The link is down; the reason is shown to the operator. */
  void disconnected(String reason);

  /**
   * Something the integrator should put right, with the cure; the source carries on. It is shown
   * until the source is closed, so prefer a topic where the cause can go.
   */
  void warn(String message);

  /**
   * A warning that takes the place of the last on its topic, and stands until it is withdrawn.
   *
   * @since 1.1
   */
  default void warn(String topic, String message) {
    warn(message);
  }

  /**
   * The cause of a topic's warning has gone. Does nothing if there is no such warning.
   *
   * @since 1.1
   */
  default void withdraw(String topic) {}

  /**
   * A sensor's values are of bad quality from now on. This stands until {@link #goodQuality}, or a
   * declaration of other sensors; the bad values are still sent as NaN.
   *
   * @param reason for the operator: the server's own status and what it means
   * @param deviceFailure whether the sensor or its device reports that it has failed, as opposed to
   *     being out of reach or switched off
   * @since 1.1
   */
  default void badQuality(int sensor, String reason, boolean deviceFailure) {}

  /**
   * A sensor's values are good again. Does nothing if they were.
   *
   * @since 1.1
   */
  default void goodQuality(int sensor) {}

  /**
   * Names a sensor's unit, such as "°C". This stands until it is named again.
   *
   * @since 1.1
   */
  default void unit(int sensor, String unit) {}

  /**
   * Offers a sensor's past values, which a source with a historian does each time that its link
   * comes up, before the first live value. If they are wanted, the monitor waits a while for one
   * call of {@link #past}, which may come among the live values.
   *
   * @return the time from which they are wanted; empty if they are not
   * @since 1.1
   */
  default OptionalLong askPast(int sensor) {
    return OptionalLong.empty();
  }

  /**
   * A sensor's past values in rising order, or none if they cannot be had. Of many, the newest ten
   * thousand are enough. The arrays are equally long, and are not kept.
   *
   * @since 1.1
   */
  default void past(int sensor, long[] timesNanos, double[] values) {}
}
