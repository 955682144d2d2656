package org.sensorsieve.api.verdict;

import org.osgi.annotation.versioning.ConsumerType;

/** Register one as a service to hear of every monitor's verdicts. */
@ConsumerType
public interface VerdictSink {
  /**
   * Called when the sink appears, at each change and about once a second besides, as a sign of
   * life; a monitor's last call has the state stopped. Calls for one monitor never overlap. Do not
   * block.
   */
  void update(MonitorStatus status);
}
