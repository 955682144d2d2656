package org.sensorsieve.api.source;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Tells which tags a source would read, before any monitor is configured. Register it beside the
 * source, with the same property {@value Source#NAME}.
 *
 * @since 1.2
 */
@ConsumerType
public interface Discovery {
  /**
   * Looks for tags, and changes nothing where it looks.
   *
   * @param settings as for {@link Source#open}
   * @param patience how long to listen, if tags show only as they report
   * @throws IllegalArgumentException naming the key, if a setting is wrong
   * @throws IOException with the reason, if the tags are out of reach
   */
  List<Tag> discover(Map<String, String> settings, Duration patience)
      throws IOException, InterruptedException;
}
