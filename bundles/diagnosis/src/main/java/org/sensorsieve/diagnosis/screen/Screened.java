package org.sensorsieve.diagnosis.screen;

import java.util.Optional;
import org.sensorsieve.api.verdict.Verdict;

/**
 * The verdict on a sensor that is kept out of the pools.
 *
 * @param step present if its level stepped in this window and stayed there
 */
public record Screened(Verdict verdict, Optional<Level.Offset> step) {
  public static Screened of(Verdict verdict) {
    return new Screened(verdict, Optional.empty());
  }
}
