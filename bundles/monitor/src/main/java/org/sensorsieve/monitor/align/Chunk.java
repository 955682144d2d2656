package org.sensorsieve.monitor.align;

import java.util.List;
import org.sensorsieve.core.data.Window;

/**
 * Aligned rows, at the source's rate.
 *
 * @param afterBreak whether they do not follow on from the chunk before
 */
public record Chunk(List<String> sensors, Window samples, boolean afterBreak) {
  private static final long LOST_BITS = 0x7ff8_0000_0000_1057L;

  /** The NaN of a sample that never arrived, unlike one that arrived with bad quality. */
  static final double LOST = Double.longBitsToDouble(LOST_BITS);

  static boolean isLost(double value) {
    return Double.doubleToRawLongBits(value) == LOST_BITS;
  }
}
