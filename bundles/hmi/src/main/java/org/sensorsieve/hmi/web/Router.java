package org.sensorsieve.hmi.web;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.hmi.view.Assets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The table of routes. A GET changes nothing; all but the page's own files pass the {@link Gate}.
 */
final class Router {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  /** The answer wherever no other servlet has taken the path. */
  private static final String NO_DEMO = "{\"kinds\":[],\"injected\":[]}";

  private record Route(String method, Function<Request, Response> answer) {}

  private final Map<String, Route> routes = new HashMap<>();
  private final Idempotency repeats = new Idempotency();
  private final Gate gate;

  Router(MonitorRoutes monitors, Gate gate) {
    this.gate = gate;
    read("/metrics", request -> monitors.metrics());
    read("/api/v1/monitors", request -> monitors.list());
    read("/api/v1/alarms", request -> monitors.alarms());
    read("/api/v1/status", monitors::status);
    read("/api/v1/sensor", monitors::sensor);
    read("/api/v1/model", monitors::model);
    read("/api/v1/structure", monitors::structure);
    read("/api/v1/calibration", monitors::calibration);
    read("/api/v1/calibration.csv", monitors::calibrationCsv);
    read("/api/v1/journal", monitors::journal);
    read("/api/v1/journal.csv", monitors::journalCsv);
    get("/api/v1/session", gate::session);
    post("/api/v1/login", gate::logIn);
    post("/api/v1/logout", gate::logOut);
    answeredChange("/api/v1/acknowledge", monitors::acknowledge);
    change("/api/v1/out-of-service", monitors::setOutOfService);
    change("/api/v1/retrain", monitors::retrain);
    change("/api/v1/cancel-training", monitors::cancelTraining);
    change("/api/v1/activate", monitors::activate);
    change("/api/v1/accept-as-normal", monitors::acceptAsNormal);
    change("/api/v1/replaced", monitors::replaced);
    get("/api/v1/demo", request -> Response.of("application/json", NO_DEMO));
  }

  Response answer(Request request) {
    try {
      Route route = routes.getOrDefault(request.path(), new Route("GET", Router::file));
      if (!route.method().equals(request.method())) {
        return routes.containsKey(request.path())
            ? Response.error(405, "Use " + route.method() + " here.").with("Allow", route.method())
            : notFound();
      }
      if (route.method().equals("POST")) {
        Gate.requireSameSite(request);
      }
      return route.answer().apply(request);
    } catch (Refusal e) {
      return e.response();
    } catch (InputException e) {
      return Response.error(409, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.error("A request to the operator page failed", e);
      return Response.error(500, "The server failed. The host's log says why.");
    }
  }

  private void get(String path, Function<Request, Response> answer) {
    routes.put(path, new Route("GET", answer));
  }

  private void read(String path, Function<Request, Response> answer) {
    get(
        path,
        request -> {
          gate.requireReader(request);
          return answer.apply(request);
        });
  }

  private void post(String path, Function<Request, Response> answer) {
    routes.put(path, new Route("POST", answer));
  }

  private void change(String path, BiConsumer<Body, String> action) {
    answeredChange(
        path,
        (body, user) -> {
          action.accept(body, user);
          return Response.done();
        });
  }

  private void answeredChange(String path, BiFunction<Body, String, Response> action) {
    post(
        path,
        request -> {
          String user = gate.user(request);
          Body body = request.body();
          return repeats.once(path, user, body, () -> action.apply(body, user));
        });
  }

  private static Response file(Request request) {
    String path = request.path();
    if (path.isEmpty()) {
      // The page's links are relative, so its address must end in a slash.
      return new Response(302, "text/plain", "", Map.of("Location", request.root() + "/"));
    }
    return Assets.find(path.equals("/") ? "index.html" : path.substring(1))
        .map(asset -> Response.of(asset.mediaType(), asset.text()))
        .orElseGet(Router::notFound);
  }

  private static Response notFound() {
    return Response.error(404, "There is nothing at this address.");
  }
}
