package org.sensorsieve.api.control;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import org.sensorsieve.api.verdict.MonitorStatus;

/** A sink at work for one monitor. */
@ConsumerType
public interface Outlet extends AutoCloseable {
  /**
   * Called at once, at each change and about once a second besides; a monitor's last call has the
   * state stopped. Calls never overlap. Do not block.
   */
  void update(MonitorStatus status);

  /** What the integrator should put right, which the monitor shows. Asked after each update. */
  default List<String> warnings() {
    return List.of();
  }

  /** No more updates will come, so no verdict that was passed on may stand. Frees everything. */
  @Override
  default void close() {}
}
