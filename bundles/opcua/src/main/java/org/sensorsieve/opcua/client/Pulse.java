package org.sensorsieve.opcua.client;

import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.clock.TagValue;

/**
 * Tells when a tag's monitored item should be made again. A program download ends items while the
 * session lives on: some servers say so with a status, and some just fall silent. Times are in
 * milliseconds.
 */
final class Pulse {
  /** Short enough to mend an item before its sensor counts as silent. */
  static final long SHORTEST_PATIENCE = 5000;

  /** Silence is normal for a tag that is sent on change, so the patience doubles up to this. */
  private static final long LONGEST_PATIENCE = 900_000;

  /** A tag that has sent this long without a pause is expected to go on. */
  private static final long STEADY = 30_000;

  private static final Set<Long> ENDINGS =
      Set.of(
          StatusCodes.Bad_NodeIdUnknown,
          StatusCodes.Bad_NodeIdInvalid,
          StatusCodes.Bad_AttributeIdInvalid,
          StatusCodes.Bad_MonitoredItemIdInvalid,
          StatusCodes.Bad_ObjectDeleted,
          StatusCodes.Bad_NotFound,
          StatusCodes.Bad_NotReadable,
          StatusCodes.Bad_UserAccessDenied,
          StatusCodes.Bad_TypeMismatch,
          StatusCodes.Bad_Shutdown);

  private long patience = SHORTEST_PATIENCE;
  private long made;
  private long heard;
  private long steadySince;
  private boolean remade;
  private long status = StatusCodes.Good;
  private @Nullable TagValue last;

  Pulse(long now) {
    made = now;
    heard = now;
    steadySince = now;
  }

  /** Whether the server has said that the item is at an end. */
  boolean ended() {
    return status != StatusCodes.Good && ENDINGS.contains(status);
  }

  boolean due(long now) {
    return ended() ? now - made >= SHORTEST_PATIENCE : now - Math.max(made, heard) >= patience;
  }

  /** Notes that a new item has taken the place of the old. */
  void remake(long now) {
    patience = ended() ? patience : Math.min(LONGEST_PATIENCE, 2 * patience);
    made = now;
    remade = true;
  }

  /**
   * Notes a value, and says whether it is news. A new item begins with the tag's present value,
   * which must not make a silent or failed sensor seem alive.
   */
  boolean admit(TagValue value, long code, long now) {
    boolean first = remade;
    remade = false;
    if (first && last != null && isOld(last, value, code)) {
      return false;
    }
    if (now - heard >= SHORTEST_PATIENCE) {
      steadySince = now;
    } else if (now - steadySince >= STEADY) {
      patience = SHORTEST_PATIENCE;
    }
    heard = now;
    status = code;
    last = value;
    return true;
  }

  private boolean isOld(TagValue before, TagValue value, long code) {
    if (code == status && (!value.good() || value.sameContent(before))) {
      return true;
    }
    return !ended() && value.good() && value.source() < before.source();
  }
}
