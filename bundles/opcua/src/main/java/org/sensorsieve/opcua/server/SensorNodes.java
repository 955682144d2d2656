package org.sensorsieve.opcua.server;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.opcua.server.Types.Health;

/** The nodes of one sensor. Their source timestamps all come from the clock of the plant's data. */
final class SensorNodes {
  /** OPC UA's "no timestamp", for as long as no window has been judged. */
  static final Instant UNDATED = DateTime.MIN_VALUE.getJavaInstant();

  /** All that {@link #show} depends on. */
  private record Shown(SensorStatus status, @Nullable Assurance established, Instant diagnosed) {}

  private final Space space;
  private final String path;
  private final UaObjectNode object;
  private final Map<String, ReadOnlyVariable> variables;
  private @Nullable Shown shown;
  private @Nullable Verdict last;
  private @Nullable Assurance assurance;

  private long quality = StatusCodes.Bad_WaitingForInitialData;
  private Instant time = UNDATED;

  SensorNodes(Space space, Types types, NodeId monitor, String monitorPath, String name) {
    this.space = space;
    path = monitorPath + "/" + name;
    object = space.object(space.freeId(path), space.name(name), space.id(types.sensor.number()));
    space.link(monitor, NodeIds.HasComponent, object.getNodeId());
    space.link(monitor, NodeIds.HasEventSource, object.getNodeId());
    variables = types.instantiate(types.sensor, object.getNodeId(), path);
  }

  UaObjectNode object() {
    return object;
  }

  String path() {
    return path;
  }

  /** The status code of the flag. */
  long quality() {
    return quality;
  }

  /** Shows a status whose evidence dates from the given source time. */
  void show(SensorStatus status, @Nullable Assurance established, Instant diagnosed) {

    // A monitor reports every second, and judges far less often.
    Shown now = new Shown(status, established, diagnosed);
    if (now.equals(shown)) {
      return;
    }
    assurance = established;

    Verdict verdict = status.verdict();
    if (status.outOfService()) {
      last = null;
      lack(StatusCodes.Bad_OutOfService, verdict.reason(), diagnosed);
    } else if (verdict.status() == Status.UNKNOWN) {
      last = status.lastKnown().orElse(null);
      lose(verdict.reason(), diagnosed);
    } else {
      last = verdict;
      quality = StatusCodes.Good;
      time = diagnosed;
      publish(verdict.reason());
      boolean estimated = status.estimate().isPresent();
      set("Estimate", status.estimate().orElse(0), estimated ? quality : StatusCodes.Bad_NoData);
    }
    shown = now;
  }

  /** Shows that there is no present verdict, and the last one if there was any. */
  void lose(String reason, Instant diagnosed) {
    shown = null;
    lack(
        last == null
            ? StatusCodes.Bad_WaitingForInitialData
            : StatusCodes.Uncertain_NoCommunicationLastUsableValue,
        reason,
        diagnosed);
  }

  /** The stamp of a change between two windows: a historian drops one that is no later. */
  static Instant after(Instant stamp, Instant diagnosed) {
    return diagnosed.isAfter(stamp) || stamp.equals(UNDATED) ? diagnosed : stamp.plusMillis(1);
  }

  private void lack(long status, String reason, Instant diagnosed) {
    if (status != quality) {
      quality = status;
      time = after(time, diagnosed);
    }
    publish(reason);
    Object estimate = variable("Estimate").content();
    set("Estimate", estimate, estimate == null && last != null ? StatusCodes.Bad_NoData : quality);
  }

  private void publish(String reason) {
    Verdict verdict = Objects.requireNonNullElseGet(last, () -> Verdict.unknown("", reason));
    set("Fault", verdict.status() == Status.FAULTY, quality);
    set("Probability", verdict.probability(), quality);
    set("Kind", verdict.fault().map(fault -> fault.kind().label()).orElse(""), quality);
    set("DeviceHealth", health(verdict.status()), quality);
    set("Reason", reason, StatusCodes.Good);
    publish(verdict, Objects.requireNonNullElse(assurance, Assurance.SCREENED));
  }

  private void publish(Verdict verdict, Assurance known) {
    setIfKnown("Witnessed", Optional.ofNullable(assurance).map(Assurance::witnessed));
    setIfKnown("Gain", known.gain().map(Measure::value));
    setIfKnown("GainMargin", known.gain().map(Measure::margin));
    setIfKnown("Lag", known.lag().map(Measure::value));
    setIfKnown("LagMargin", known.lag().map(Measure::margin));
    setIfKnown("Bias", known.bias().map(bias -> bias.measure().value()));
    setIfKnown("BiasMargin", known.bias().map(bias -> bias.measure().margin()));
    set("Unit", known.bias().map(Assurance.Bias::unit).orElse(""), quality);
    set("Advice", Worth.advice(verdict, known), quality);
    Map<FaultKind, Double> ruledOut = Worth.ruledOut(verdict, known);
    setIfKnown("RuledOutGain", Optional.ofNullable(ruledOut.get(FaultKind.GAIN)));
    set("RuledOut", Worth.inWords(verdict, known), quality);
  }

  private void setIfKnown(String name, Optional<?> value) {
    set(
        name,
        value.orElse(null),
        value.isEmpty() && last != null ? StatusCodes.Bad_NoData : quality);
  }

  @SuppressWarnings("EnumOrdinal")
  private static int health(Status status) {
    Health health =
        switch (status) {
          case FAULTY -> Health.FAILURE;
          case SUSPECT -> Health.OFF_SPEC;
          case OK, UNKNOWN -> Health.NORMAL;
        };
    return health.ordinal();
  }

  private void set(String name, @Nullable Object value, long status) {
    space.set(variable(name), value, status, time);
  }

  private ReadOnlyVariable variable(String name) {
    return Objects.requireNonNull(variables.get(name));
  }
}
