package org.sensorsieve.api.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** One alarm at one moment. */
@ProviderType
public interface Alarm {
  /** Names it within its monitor, also after a restart. Do not take it apart. */
  String id();

  /** What it is about: "sensor", "link" or "model". Later releases may add words. */
  String subject();

  /** The sensors that it names; none if it is about the link or the model. */
  List<String> sensors();

  /** Whether its cause stands. */
  boolean active();

  /** False from when it rises until a user acknowledges it, even if it has cleared since. */
  boolean acknowledged();

  /** Whether a user has put it aside. */
  boolean shelved();

  /** The end of a timed shelving. */
  Optional<Instant> shelvedUntil();

  /** When any part of it last changed. */
  Instant changed();

  /** One sentence on its cause. */
  String message();

  /** Who last acted on it, or empty text. */
  String user();

  /** What that user said, or empty text. */
  String comment();
}
