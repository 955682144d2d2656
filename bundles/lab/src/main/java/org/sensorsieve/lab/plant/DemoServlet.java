package org.sensorsieve.lab.plant;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.SameSite;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.LiveFaults;

/**
 * The routes that break and mend the simulated plant. While it runs they take over a path of the
 * operator page's API. They need no login, and touch no monitor.
 */
@Component(
    service = Servlet.class,
    property = {
      "osgi.http.whiteboard.servlet.name=sensorsieve-demo",
      "osgi.http.whiteboard.servlet.pattern=" + DemoServlet.PATH + "/*",
      "osgi.http.whiteboard.context.select=(osgi.http.whiteboard.context.name=sensorsieve)"
    })
@SuppressWarnings("serial")
public final class DemoServlet extends HttpServlet {
  static final String PATH = "/api/v1/demo";

  /** The limit of the whole API. */
  private static final int MOST_BYTES = 256 * 1024;

  private static final Map<String, String> METHODS =
      Map.of("", "GET", "/inject", "POST", "/clear", "POST");
  private static final List<String> KINDS =
      EnumSet.complementOf(EnumSet.of(FaultKind.OTHER)).stream().map(FaultKind::label).toList();

  private record Answer(int status, JsonObject json) {
    static Answer error(int status, String message) {
      JsonObject json = new JsonObject();
      json.addProperty("error", message);
      return new Answer(status, json);
    }
  }

  private final LiveFaults faults;

  @Activate
  public DemoServlet(@Reference PlantComponent plant) {
    this(plant.faults());
  }

  DemoServlet(LiveFaults faults) {
    this.faults = faults;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse out) throws IOException {
    String path = Objects.toString(request.getPathInfo(), "");
    String method = METHODS.get(path);
    Answer answer;
    if (method == null) {
      answer = Answer.error(404, "There is nothing at this address.");
    } else if (!method.equals(request.getMethod().replace("HEAD", "GET"))) {
      out.setHeader("Allow", method);
      answer = Answer.error(405, "Use " + method + " here.");
    } else if (method.equals("POST")) {
      answer = change(request, path.equals("/inject"));
    } else {
      answer = new Answer(200, state());
      String tag = "W/\"" + answer.json().toString().hashCode() + '"';
      out.setHeader("ETag", tag);
      if (header(request, "If-None-Match").contains(tag)) {
        out.setStatus(HttpServletResponse.SC_NOT_MODIFIED);
        return;
      }
    }
    out.setStatus(answer.status());
    out.setHeader("Cache-Control", "no-cache");
    out.setHeader("X-Content-Type-Options", "nosniff");
    out.setContentType("application/json; charset=utf-8");
    out.getOutputStream().write(answer.json().toString().getBytes(UTF_8));
  }

  private JsonObject state() {
    JsonArray kinds = new JsonArray();
    KINDS.forEach(kinds::add);
    JsonArray injected = new JsonArray();
    new TreeMap<>(faults.injected())
        .forEach(
            (sensor, kind) -> {
              JsonObject fault = new JsonObject();
              fault.addProperty("sensor", sensor);
              fault.addProperty("kind", kind.label());
              injected.add(fault);
            });
    JsonObject json = new JsonObject();
    json.add("kinds", kinds);
    json.add("injected", injected);
    return json;
  }

  private Answer change(HttpServletRequest request, boolean inject) throws IOException {
    Optional<SameSite.Objection> objection = SameSite.check(name -> header(request, name));
    if (objection.isPresent()) {
      return Answer.error(objection.get().status(), objection.get().message());
    }
    byte[] body = request.getInputStream().readNBytes(MOST_BYTES + 1);
    if (body.length > MOST_BYTES) {
      return Answer.error(413, "The body is larger than the limit of 256 KB.");
    }
    String sensor = text(body, "sensor");
    String kind = text(body, "kind");
    if (sensor.isEmpty()) {
      return Answer.error(400, "The body must be a JSON object with the text \"sensor\".");
    }
    if (inject && !KINDS.contains(kind)) {
      return Answer.error(
          400, "The field \"kind\" must be one of " + String.join(", ", KINDS) + ".");
    }
    try {
      if (inject) {
        faults.inject(sensor, Faults.kind(kind));
      } else {
        faults.clear(sensor);
      }
      return new Answer(200, new JsonObject());
    } catch (InputException e) {
      return Answer.error(409, String.valueOf(e.getMessage()));
    }
  }

  /** Empty unless the body is an object with this text. */
  private static String text(byte[] body, String field) {
    try {
      return JsonParser.parseString(new String(body, UTF_8)) instanceof JsonObject json
              && json.get(field) instanceof JsonPrimitive value
              && value.isString()
          ? value.getAsString()
          : "";
    } catch (JsonParseException e) {
      return "";
    }
  }

  private static String header(HttpServletRequest request, String name) {
    return Objects.toString(request.getHeader(name), "");
  }
}
