package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.List;
import org.sensorsieve.core.engine.Structure;

/**
 * The structure now, and its modes over time.
 *
 * @param present as the last round found it
 * @param modes by zone and frequency; those of an earlier model end where it was replaced
 */
public record StructureHistory(Structure present, List<Track> modes) {
  /** Before any mode was measured. */
  public static final StructureHistory NONE = new StructureHistory(Structure.UNMEASURED, List.of());

  public StructureHistory {
    modes = List.copyOf(modes);
  }

  /**
   * One mode, oldest point first.
   *
   * @param commissioned its frequency in training, in Hz
   */
  public record Track(int zone, double commissioned, List<Point> points) {
    public Track {
      points = List.copyOf(points);
    }
  }

  /** A frequency in Hz at one time. */
  public record Point(Instant time, double frequency) {}
}
