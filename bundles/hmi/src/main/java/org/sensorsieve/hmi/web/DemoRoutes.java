package org.sensorsieve.hmi.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.FaultInjector;
import org.sensorsieve.hmi.view.Json;

/** The routes that break and mend the simulated plant. They need no login, and touch no monitor. */
final class DemoRoutes {
  private static final FaultKind[] KINDS =
      EnumSet.complementOf(EnumSet.of(FaultKind.OTHER)).toArray(FaultKind[]::new);

  private final Supplier<Optional<FaultInjector>> injector;

  DemoRoutes(Supplier<Optional<FaultInjector>> injector) {
    this.injector = injector;
  }

  /** Without a simulated plant both lists are empty. */
  Response state() {
    Optional<FaultInjector> plant = injector.get();
    List<String> kinds =
        plant.isEmpty() ? List.of() : Arrays.stream(KINDS).map(FaultKind::label).toList();
    JsonArray injected = new JsonArray();
    new TreeMap<>(plant.map(FaultInjector::injected).orElse(Map.of()))
        .forEach(
            (sensor, kind) -> {
              JsonObject fault = new JsonObject();
              fault.addProperty("sensor", sensor);
              fault.addProperty("kind", kind.label());
              injected.add(fault);
            });
    JsonObject json = Json.object("kinds", Json.texts(kinds));
    json.add("injected", injected);
    return Response.json(json);
  }

  Response inject(Request request) {
    Body body = request.body();
    plant().inject(body.text("sensor"), body.choice("kind", KINDS));
    return Response.done();
  }

  Response clear(Request request) {
    plant().clear(request.body().text("sensor"));
    return Response.done();
  }

  private FaultInjector plant() {
    return injector.get().orElseThrow(() -> new Refusal(404, "No simulated plant is running."));
  }
}
