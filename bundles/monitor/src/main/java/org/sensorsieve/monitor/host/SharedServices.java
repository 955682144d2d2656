package org.sensorsieve.monitor.host;

import java.util.Optional;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.ModelService;

/** All that monitors share. Monitors look their services up anew several times a second. */
public record SharedServices(
    Time time,
    Cpu cpu,
    Sinks sinks,
    Whiteboard<Source> sources,
    Whiteboard<Strategy> strategies,
    Whiteboard<Engine> engines,
    Whiteboard<ModelService> modelServices)
    implements AutoCloseable {
  /** A host with one core and no services yet. */
  public static SharedServices empty(Time time) {
    return new SharedServices(
        time,
        new Cpu(1),
        new Sinks(),
        new Whiteboard<>(),
        new Whiteboard<>(),
        new Whiteboard<>(),
        new Whiteboard<>());
  }

  /** The engine that trains and judges with a kind of model, if it is running. */
  public Optional<Engine> engine(ModelKind kind) {
    return engines.find(engine -> engine.kind() == kind);
  }

  @Override
  public void close() {
    sinks.close();
    cpu.close();
  }
}
