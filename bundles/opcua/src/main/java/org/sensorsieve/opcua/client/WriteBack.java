package org.sensorsieve.opcua.client;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.opcua.session.SessionPool;

/** Writes the verdicts of every monitor that has write-back keys, whatever its source. */
@Component(service = VerdictSink.class, immediate = true)
public final class WriteBack implements VerdictSink, AutoCloseable {
  private final SessionPool sessions;
  private final List<WriteBackOutlet> outlets = new CopyOnWriteArrayList<>();

  @Activate
  public WriteBack(@Reference SessionPool sessions) {
    this.sessions = sessions;
  }

  /** Starts to write for a monitor with its next status. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addMonitor(MonitorControl monitor) {
    outlets.add(new WriteBackOutlet(monitor, sessions));
  }

  /** Stops writing for a monitor. */
  public void removeMonitor(MonitorControl monitor) {
    for (WriteBackOutlet outlet : List.copyOf(outlets)) {
      if (outlet.monitor().equals(monitor)) {
        outlets.remove(outlet);
        outlet.close();
      }
    }
  }

  @Override
  public void update(MonitorStatus status) {
    for (WriteBackOutlet outlet : outlets) {
      if (outlet.monitor().name().equals(status.monitor())) {
        outlet.update(status);
      }
    }
  }

  @Deactivate
  @Override
  public void close() {
    outlets.forEach(WriteBackOutlet::close);
  }
}
