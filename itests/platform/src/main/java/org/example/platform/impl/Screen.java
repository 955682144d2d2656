package org.example.platform.impl;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.http.HttpService;
import org.osgi.service.http.NamespaceException;

/** The platform's own pages, at "/" of the Http Service. Each request is logged. */
@Component(
    service = {},
    immediate = true)
@SuppressWarnings("serial")
public final class Screen extends HttpServlet {
  private final long started = System.nanoTime();
  private final HttpService http;
  private final Tags tags;
  private final BundleContext context;
  private final Consumer<String> log;

  @Activate
  public Screen(@Reference HttpService http, @Reference Tags tags, BundleContext context)
      throws ServletException, NamespaceException {
    this.http = http;
    this.tags = tags;
    this.context = context;
    log = Logs.open(context);
    http.registerServlet("/", this, null, null);
  }

  @Deactivate
  void stop() {
    http.unregister("/");
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String value = Objects.toString(request.getParameter("value"), "");
    log.accept("asked for " + request.getRequestURI() + " " + value);
    Object answer =
        switch (request.getRequestURI()) {
          case "/tags" -> tags.written;
          case "/listeners" -> tags.listeners.size();
          case "/alarms" -> tags.alarms.keySet();
          case "/acknowledge" -> {
            List.copyOf(tags.alarms.values()).forEach(alarm -> alarm.accept(value));
            yield "done";
          }
          case "/noisy" -> {
            tags.noisy = value;
            yield "done";
          }
          case "/threads" ->
              Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
          case "/bundles" -> Arrays.stream(context.getBundles()).map(Screen::describe).toList();
          default -> "The platform, started at " + started;
        };
    response.getWriter().print(answer);
  }

  /** A line with its name, whether it runs, when it was installed, and whose packages it uses. */
  private static String describe(Bundle bundle) {
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    List<String> providers =
        wiring == null
            ? List.of()
            : wiring.getRequiredWires("osgi.wiring.package").stream()
                .map(wire -> wire.getProvider().getSymbolicName())
                .distinct()
                .toList();
    return "\n%s %s %d uses %s"
        .formatted(
            bundle.getSymbolicName(),
            bundle.getState() == Bundle.ACTIVE ? "active" : "inactive",
            bundle.getLastModified(),
            providers);
  }
}
