package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleReference;

/** The threads and sockets that this JVM holds on our behalf. */
record Footprint(List<String> threads, List<Integer> ports, long plantConnections) {
  /** Pools of the JDK and the host, which grow and shrink with the load. */
  private static final Pattern HOST_POOLS =
      Pattern.compile(
          "(qtp|Attach Listener|RMI |EventAdmin|ForkJoinPool.commonPool|process reaper|Keep-Alive|Karaf|features-"
              + "|FelixResolver|FelixFrameworkWiring|FelixStartLevel|Scheduler-|Session-).*");

  /** Ours that do the same. A thread of an old pool would show as a class loader that stays. */
  private static final Pattern OUR_POOLS =
      Pattern.compile("milo-shared-.*|milo-netty-event-loop-N|sensorsieve-sink");

  static Footprint now(Site site) throws IOException {
    List<String> threads =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> !ofTheHostsMilo(thread))
            .map(Thread::getName)
            .filter(name -> !HOST_POOLS.matcher(name).matches())
            .map(name -> name.replaceAll("\\d+", "N"))
            .sorted()
            .toList();
    List<Sockets.Socket> sockets = Sockets.of(ProcessHandle.current().pid());
    return new Footprint(
        threads,
        sockets.stream().filter(s -> s.listening()).map(s -> s.port()).sorted().toList(),
        sockets.stream().filter(s -> s.remotePort() == site.plantPort()).count());
  }

  /** What this has and the baseline had not, in words. */
  List<String> beyond(Footprint baseline) {
    List<String> more = new ArrayList<>(threads);
    baseline.threads.forEach(more::remove);
    more.removeIf(name -> OUR_POOLS.matcher(name).matches() && baseline.threads.contains(name));
    if (!ports.equals(baseline.ports) || plantConnections != baseline.plantConnections) {
      more.add("ports " + ports + " and " + plantConnections + " connections to the plant");
    }
    return more;
  }

  private static boolean ofTheHostsMilo(Thread thread) {
    if (thread.getContextClassLoader() instanceof BundleReference loader) {
      Bundle bundle = loader.getBundle();
      return "org.example.host".equals(bundle.getSymbolicName());
    }
    return false;
  }
}
