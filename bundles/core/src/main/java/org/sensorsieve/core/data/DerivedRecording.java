package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A recording that is made from another, and like it unless it says otherwise. */
public interface DerivedRecording extends Recording {
  Recording source();

  @Override
  default String name() {
    return source().name();
  }

  @Override
  default List<String> sensors() {
    return source().sensors();
  }

  @Override
  default List<String> units() {
    return source().units();
  }

  @Override
  default double rate() {
    return source().rate();
  }

  @Override
  default Optional<Instant> began() {
    return source().began();
  }
}
