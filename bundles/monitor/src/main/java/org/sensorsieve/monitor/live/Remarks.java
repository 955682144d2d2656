package org.sensorsieve.monitor.live;

import java.util.Map;
import org.sensorsieve.monitor.levels.Census;

/**
 * What is known of the tags that the model does not judge.
 *
 * @param firm by tag, what is being done about it
 */
record Remarks(Census census, Map<String, String> firm) {}
