package org.sensorsieve.hmi.web;

import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jetty.ee8.servlet.ServletContextHandler;
import org.eclipse.jetty.ee8.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.sensorsieve.core.control.MonitorControl;

/** The real servlet in Jetty, on a free port of loopback. */
public final class PageServer implements AutoCloseable {
  private final Server jetty =
      new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  final OperatorServlet servlet;

  /** The keys are the names of the methods of the servlet's configuration. */
  public PageServer(Map<String, Object> keys, MonitorControl... monitors) throws Exception {
    Object config =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {OperatorServlet.Config.class},
            (proxy, method, args) -> keys.getOrDefault(method.getName(), method.getDefaultValue()));
    servlet = new OperatorServlet((OperatorServlet.Config) config);
    Stream.of(monitors).forEach(servlet::addMonitor);
    ServletContextHandler context = new ServletContextHandler();
    context.addServlet(new ServletHolder(servlet), OperatorServlet.PATH + "/*");
    jetty.setHandler(context);
    jetty.start();
  }

  /** The page's address, with its last slash. */
  public URI address() {
    return jetty.getURI().resolve(OperatorServlet.PATH + "/");
  }

  @Override
  public void close() throws Exception {
    jetty.stop();
  }
}
