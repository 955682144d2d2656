package org.sensorsieve.api.control;

import java.time.Instant;
import org.osgi.annotation.versioning.ProviderType;

/** One line of a monitor's journal. What does not apply is empty text. */
@ProviderType
public interface JournalEntry {
  /** Rises with each entry. */
  long sequence();

  /** When it was written. */
  Instant time();

  /** The sensor, if it is about one. */
  String sensor();

  /** Such as "faulty", "acknowledged" or "model activated". */
  String event();

  /** Who gave the command. */
  String user();

  /** The evidence or the comment. */
  String detail();
}
