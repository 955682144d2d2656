package org.sensorsieve.recordings.channels;

import java.io.IOException;
import java.util.Map;

/** Reads the samples of a file's channels. */
@FunctionalInterface
public interface Store {
  /** Gives each target, by the index of its channel, at least the samples that it asks for. */
  void read(Map<Integer, Target> targets) throws IOException;
}
