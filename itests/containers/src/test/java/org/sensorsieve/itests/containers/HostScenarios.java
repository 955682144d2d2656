package org.sensorsieve.itests.containers;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.ops4j.pax.exam.ProbeBuilder;
import org.ops4j.pax.exam.TestProbeBuilder;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.event.EventHandler;

/**
 * What must hold in every host; Pax Exam runs it inside the container. Each test starts and ends
 * with data flowing and S11 alone flagged. None uses a SensorSieve type, or an update of the API
 * would refresh the test itself.
 */
public abstract class HostScenarios {
  private static final String BROKEN = "S11";

  /** Without any of these the flags have no evidence. */
  private static final Set<String> ESSENTIAL = Set.of("monitor", "diagnosis", "model", "bgt");

  /** Without any of these there is no OPC UA server. */
  private static final Set<String> SERVING = Set.of("opcua", "lib-milo");

  /** Every event of Event Admin, as "monitor sensor status". */
  private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  private static boolean tried;
  private static Site site;
  private static RemotePlant plant;
  private static Flags flags;
  private static Bundles bundles;

  @Inject BundleContext context;

  /** Brings the product into the running host, with HTTP on the site's port. */
  abstract void deploy(Bundles bundles, Site site) throws Exception;

  /** The folder that the host watches for .cfg files. */
  abstract Path configFolder();

  /** Runs a command in the host's shell and returns what it printed. */
  abstract String shell(Bundles bundles, String command) throws Exception;

  /** Whether this host removes the first of our bundles and updates the second, or the reverse. */
  abstract boolean removesTheFirst();

  /**
   * The bundles to remove, or those to update. The two hosts take turns, so that each bundle is
   * removed in one and updated in the other; a soak does both in both, and repeats it.
   */
  private List<String> toBe(boolean removed) {
    List<String> all = bundles.ours();
    int rounds = Integer.getInteger("it.restarts");
    IntStream places =
        rounds > 0
            ? IntStream.range(0, rounds * all.size())
            : IntStream.range(0, all.size())
                .filter(i -> (i % 2 == 0) == (removed == removesTheFirst()));
    return places.mapToObj(i -> all.get(i % all.size())).toList();
  }

  @ProbeBuilder
  public TestProbeBuilder probe(TestProbeBuilder probe) {
    // All else is imported when it is first used.
    return probe.setHeader(Constants.IMPORT_PACKAGE, "org.osgi.framework");
  }

  @Before
  public void haveOneSensorFlagged() throws Exception {
    if (!tried) {
      tried = true;
      commission();
    }
    assertTrue("The host was not commissioned; see the first failure", flags != null);
    flags.awaitRaised(BROKEN);
  }

  @SuppressWarnings("JdkObsolete")
  private void commission() throws Exception {
    bundles = new Bundles(context);
    site = Site.of(configFolder());
    plant = new RemotePlant(site.plantPort());
    plant.tell("flag " + BROKEN);
    Bundle host = context.installBundle(Built.fixture("neighbour").toUri().toString());
    deploy(bundles, site);
    host.start();
    EventHandler handler =
        event ->
            EVENTS.add(
                Stream.of("monitor", "sensor", "status")
                    .map(key -> String.valueOf(event.getProperty(key)))
                    .collect(Collectors.joining(" ")));
    context.registerService(
        EventHandler.class,
        handler,
        new Hashtable<>(Map.of("event.topics", "org/sensorsieve/sensor/*")));
    site.configure(work());
    Flags read = Flags.of(bundles, site);
    read.awaitRaised();
    plant.tell("spike " + BROKEN);
    read.awaitRaised(BROKEN);
    flags = read;
  }

  @After
  public void haveFlaggedNoHealthySensor() {
    List<String> wrong =
        EVENTS.stream().filter(event -> event.matches("bridge S(?!11).* faulty")).toList();
    EVENTS.clear();
    assertEquals(List.of(), wrong);
  }

  @Test
  public void flagsFollowTheFaultWhileCgtIsSwappedForBgtByConfiguration() throws Exception {
    // Each strategy must do the work while the other one's bundle is stopped.
    bundles.our("bgt").stop();
    flags.awaitUnknown();
    site.bridge("strategy = cgt");
    flags.awaitRaised(BROKEN);
    mendAndBreakAgain();

    bundles.our("bgt").start();
    site.bridge("strategy = bgt");
    bundles.our("cgt").stop();
    mendAndBreakAgain();

    bundles.our("cgt").start();
    site.bridge();
    assertTrue(
        EVENTS.toString(), EVENTS.containsAll(List.of("bridge S11 ok", "bridge S11 faulty")));
  }

  private void mendAndBreakAgain() throws Exception {
    plant.tell("mend " + BROKEN);
    flags.awaitRaised();
    Wait.until("the plant's tag to clear", () -> plant.tell("flag " + BROKEN), "false"::equals);
    plant.tell("spike " + BROKEN);
    flags.awaitRaised(BROKEN);
    Wait.until("the plant's tag to rise", () -> plant.tell("flag " + BROKEN), "true"::equals);
  }

  @Test
  public void anyBundleCanBeStoppedAndThenRemovedWhileDataFlows() throws Exception {
    for (String name : toBe(true)) {
      Bundle bundle = bundles.our(name);
      bundle.stop();
      if (ESSENTIAL.contains(name)) {
        flags.awaitUnknown();
      } else if (SERVING.contains(name)) {
        flags.awaitNoServer();
      }
      bundle.uninstall();
      bundles.refresh(bundle);
      context.installBundle(bundle.getLocation());
      bundles.startOurs();
      flags.awaitDiagnosis();
      flags.awaitRaised(BROKEN);
    }
  }

  @Test
  public void updatesUnderLoadLeaveNoThreadPortOrClassLoaderBehind() throws Exception {
    // Felix can keep a thread for good that raced another to load a class of the host. That happens
    // only when the class is first used, so the bundles that first used it are not counted.
    bundles.refresh(bundles.our("lib-milo"));
    bundles.refresh(bundles.our("api"));
    flags.awaitDiagnosis();
    // The host's HTTP server starts a thread at its first request.
    Wait.until("the page", () -> site.get("api/v1/monitors").contains("bridge"));
    // Reading and writing share one connection.
    Footprint baseline =
        Wait.until(
            "a steady state",
            () -> Footprint.now(site),
            now -> now.plantConnections() == (Sockets.visible() ? 1 : 0));
    List<String> names = toBe(false);
    Map<String, WeakReference<ClassLoader>> replaced = new TreeMap<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      Bundle bundle = bundles.our(name);
      replaced.put(
          name + " before update " + i,
          new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader()));
      bundle.update();
      bundles.refresh(bundle);
      flags.awaitDiagnosis();
      flags.awaitRaised(BROKEN);
      Wait.until("the page", () -> site.get("api/v1/monitors").contains("bridge"));
    }
    Wait.until(
        "threads and sockets as before", () -> Footprint.now(site).beyond(baseline), List::isEmpty);
    Wait.until(
        "the old class loaders to be collected",
        () -> {
          Thread.sleep(1000);
          System.gc();
          replaced.values().removeIf(loader -> loader.refersTo(null));
          return replaced.keySet();
        },
        Set::isEmpty);
  }

  @Test
  public void outagesOfTheSourceMakeFlagsStaleAndNeverFalse() throws Exception {
    for (int i = 0; i < Integer.getInteger("it.outages"); i++) {
      plant.tell("down");
      flags.awaitUnknown();
      assertEquals("link lost", flags.node("bridge/State"));
      plant.tell("up");
      plant.tell("spike " + BROKEN);
      flags.awaitDiagnosis();
      flags.awaitRaised(BROKEN);
      Wait.until("write-back again", () -> plant.tell("flag " + BROKEN), "true"::equals);
    }
  }

  @Test
  public void aWrongKeyIsNamedAndHarmsNoOtherMonitor() throws Exception {
    site.write("org.sensorsieve.monitor-wrong", "on.delay = soon");
    Wait.until(
        "the key to be named",
        () -> site.get("api/v1/status?monitor=wrong"),
        json -> json.contains("misconfigured") && json.contains("on.delay"));
    flags.awaitDiagnosis();
    flags.awaitRaised(BROKEN);
    remove("wrong");
  }

  @Test
  public void aThirdPartysSourceStrategyAndSinkWorkTogether() throws Exception {
    Path heard = work().resolve("sink.txt");
    System.setProperty("example.sink", heard.toString());
    Bundle extension = bundles.start(Built.fixture("extension"));
    String pid = "org.sensorsieve.monitor-mast";
    String keys = "source = mast\nstrategy = leave-one-out\ntraining.seconds = 6";
    site.write(pid, keys);
    Wait.until("a verdict", () -> Files.readAllLines(heard), lines -> lines.contains("mast M3 ok"));

    site.write(pid, keys, "mast.noisy = M3");
    Wait.until("the flag", () -> flags.node("mast/M3/Fault"), "true"::equals);
    assertEquals("1", flags.node("mast/FaultCount"));
    Wait.until("the sink", () -> Files.readAllLines(heard).contains("mast M3 faulty"));

    extension.uninstall();
    bundles.refresh(extension);
    Wait.until("a stale flag", () -> flags.node("mast/M1/Fault"), flag -> !flag.equals("false"));
    remove("mast");
  }

  @Test
  public void theHostReadsVerdictsFromAService() throws Exception {
    String type = "org.sensorsieve.api.verdict.Monitor";
    Object monitor = bundles.service(type, "(name=bridge)");
    Object status = bundles.our("api").loadClass(type).getMethod("status").invoke(monitor);

    assertTrue(status.toString(), status.toString().contains("sensor=S11, status=FAULTY"));
  }

  @Test
  public void theHealthCheckWarnsOfTheFaultySensor() throws Exception {
    Object check = bundles.service(HealthCheck.class.getName(), "(hc.tags=sensorsieve)");
    Result result = ((HealthCheck) check).execute();

    assertEquals(result.toString(), Result.Status.WARN, result.getStatus());
    assertTrue(result.toString(), result.toString().contains("faulty: S11"));
  }

  @Test
  public void theShellExplainsASensorAndTakesItOutOfService() throws Exception {
    String status = Wait.until("the command", () -> shell(bundles, "sieve:status"), any -> true);
    assertTrue(status, status.contains("bridge") && status.contains("monitoring"));
    Wait.until(
        "the evidence",
        () -> shell(bundles, "sieve:explain bridge S11"),
        text -> text.contains("spike"));

    shell(bundles, "sieve:disable bridge S03");
    Wait.until("out of service", () -> flags.node("bridge/S03/Fault"), "Bad_OutOfService"::equals);
    shell(bundles, "sieve:enable bridge S03");
    flags.awaitRaised(BROKEN);
  }

  @Test
  public void theOperatorPageIsServedAndShowsTheFault() throws Exception {
    Wait.until("the page", () -> site.get(""), page -> page.contains("<title>"));

    String status = site.get("api/v1/status?monitor=bridge");
    assertTrue(status, status.contains("\"name\":\"S11\",\"status\":\"faulty\""));
  }

  @Test
  public void theHostsMiloAndNettyStayApartFromOurs() throws Exception {
    String client = "org.eclipse.milo.opcua.sdk.client.OpcUaClient";
    Bundle host = bundles.named("org.example.host");
    Bundle library = bundles.our("lib-milo");

    assertEquals(library.loadClass(client), bundles.our("opcua").loadClass(client));
    assertNotEquals(host.loadClass(client), library.loadClass(client));
    assertNotEquals(
        host.loadClass("io.netty.channel.Channel"), library.loadClass("io.netty.channel.Channel"));
    // This bundle imports any version, and must get the host's although ours is newer.
    assertEquals(host.loadClass(client), context.getBundle().loadClass(client));
  }

  @Test
  public void nothingListensBeyondLoopback() throws Exception {
    assumeTrue("Needs Linux's /proc", Sockets.visible());
    List<Sockets.Socket> sockets = Sockets.listening(ProcessHandle.current().pid());

    assertTrue(sockets.toString(), sockets.stream().anyMatch(s -> s.port() == site.flagPort()));
    assertEquals(List.of(), sockets.stream().filter(socket -> !socket.loopback()).toList());
  }

  private static void remove(String monitor) throws Exception {
    Files.delete(site.config().resolve("org.sensorsieve.monitor-" + monitor + ".cfg"));
    Wait.until("the monitor to go", () -> !site.get("api/v1/monitors").contains('"' + monitor));
  }

  static Path work() {
    return Path.of(System.getProperty("it.work"));
  }
}
