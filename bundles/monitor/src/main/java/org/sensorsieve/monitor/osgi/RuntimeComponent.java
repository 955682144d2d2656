package org.sensorsieve.monitor.osgi;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.time.Duration;
import java.util.Hashtable;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Monitor;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.monitor.admin.AdminView;
import org.sensorsieve.monitor.admin.NamedSinks;
import org.sensorsieve.monitor.config.RuntimeConfig;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.live.Monitors;

/** Binds the services that monitors use. All are optional, so a monitor can say what it misses. */
@Component(
    service = RuntimeComponent.class,
    configurationPid = "org.sensorsieve.runtime",
    immediate = true)
@Designate(ocd = RuntimeConfig.class)
public final class RuntimeComponent {
  private final SharedServices host = SharedServices.empty(Time.SYSTEM);
  private final NamedSinks namedSinks = new NamedSinks(host.sinks());
  private final Monitors monitors;
  private final Starter starter;

  @Activate
  public RuntimeComponent(BundleContext context, Map<String, Object> properties) {
    monitors = new Monitors(host, monitor -> register(context, monitor), properties);
    starter = new Starter(monitors, Duration.ofSeconds(2));
    if (properties.containsKey("service.pid")) {
      starter.release();
    }
  }

  Starter starter() {
    return starter;
  }

  @Modified
  void modified(Map<String, Object> properties) {
    monitors.configure(properties);
    starter.release();
  }

  @Deactivate
  void deactivate() {
    starter.close();
    monitors.close();
    namedSinks.close();
    host.close();
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSource(Source source, Map<String, Object> properties) {
    host.sources().add(String.valueOf(properties.get(Source.NAME)), source);
  }

  void removeSource(Source source) {
    host.sources().remove(source);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addStrategy(Strategy strategy, Map<String, Object> properties) {
    host.strategies().add(String.valueOf(properties.get(Strategy.NAME)), strategy);
  }

  void removeStrategy(Strategy strategy) {
    host.strategies().remove(strategy);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addEngine(Engine engine) {
    host.engines().add("", engine);
  }

  void removeEngine(Engine engine) {
    host.engines().remove(engine);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addModelService(ModelService service) {
    host.modelServices().add("", service);
  }

  void removeModelService(ModelService service) {
    host.modelServices().remove(service);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSink(VerdictSink sink) {
    host.sinks().add(sink);
  }

  void removeSink(VerdictSink sink) {
    host.sinks().remove(sink);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addNamedSink(Sink sink, Map<String, Object> properties) {
    namedSinks.add(String.valueOf(properties.get(Sink.NAME)), sink);
  }

  void removeNamedSink(Sink sink) {
    namedSinks.remove(sink);
  }

  @SuppressWarnings("JdkObsolete") // The framework asks for a Dictionary.
  private Runnable register(BundleContext context, MonitorControl monitor) {
    Hashtable<String, Object> name = new Hashtable<>(Map.of(Monitor.NAME, monitor.name()));
    ServiceRegistration<?> control =
        context.registerService(
            new String[] {Monitor.class.getName(), MonitorControl.class.getName()}, monitor, name);
    ServiceRegistration<?> admin =
        context.registerService(MonitorAdmin.class, new AdminView(monitor), name);
    namedSinks.addMonitor(monitor);
    return () -> {
      namedSinks.removeMonitor(monitor);
      admin.unregister();
      control.unregister();
    };
  }
}
