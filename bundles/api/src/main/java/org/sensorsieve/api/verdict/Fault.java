package org.sensorsieve.api.verdict;

import java.time.Instant;

/**
 * A fault of one sensor.
 *
 * @param size in the unit that {@link #sizeUnit()} names
 * @param onset source time of the first wrong data; a file without dates counts from the epoch
 */
public record Fault(FaultKind kind, double size, Instant onset) {
  /** What {@link #size()} measures; sigma is the standard deviation of the healthy signal. */
  public String sizeUnit() {
    return switch (kind) {
      case GAIN, FLIP -> "factor";
      case LAG -> "samples";
      case STUCK, DROPOUT -> "share of samples";
      default -> "sigma";
    };
  }
}
