package org.sensorsieve.core.data;

/** Hears how long work is getting on, from any thread. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, share) -> {};

  /** The work is at the named stage, and this share of all of it, 0 to 1, is done. */
  void report(String stage, double share);
}
