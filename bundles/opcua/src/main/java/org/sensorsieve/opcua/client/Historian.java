package org.sensorsieve.opcua.client;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.sensorsieve.opcua.clock.TagValue;

/** The calls with which one server's raw history is read. Times are nanoseconds since the epoch. */
interface Historian {
  /** A request for at most so many values from one time up to another. */
  record Query(NodeId tag, long start, long end, int most, TimestampsToReturn stamps) {}

  /** An answer, whose continuation point is empty if it has none. */
  record Answer(StatusCode status, List<TagValue> values, ByteString point) {
    static Answer of(StatusCode status) {
      return new Answer(status, List.of(), ByteString.NULL_VALUE);
    }
  }

  /**
   * Asks, from a continuation point if that is not empty. A call that fails has a bad status.
   *
   * @throws UaException if the session is lost
   */
  Answer ask(Query query, ByteString point) throws UaException;

  /** Gives a continuation point back. */
  void release(Query query, ByteString point) throws UaException;

  /** Leaves the server a moment before a call is repeated. */
  void pause();
}
