package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.control.Alarm;
import org.sensorsieve.api.control.Assessment;
import org.sensorsieve.api.control.Interval;
import org.sensorsieve.api.control.ModelVersion;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.control.Outlet;
import org.sensorsieve.api.control.RefusedException;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.monitor.admin.AdminView;
import org.sensorsieve.monitor.admin.NamedSinks;
import org.sensorsieve.monitor.host.SharedServices;

/** What a host sees of a monitor and may ask of it, and the sinks that a monitor names. */
class PublicApiTest extends Rig {
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final Sink lamp = this::openLamp;
  private NamedSinks sinks;

  @BeforeEach
  void offerSinks() {
    sinks = new NamedSinks(host.sinks());
  }

  @AfterEach
  void endSinks() {
    sinks.close();
  }

  @Test
  void aSensorIsNotWitnessedUntilItIsJudgedAndThenHasItsFigures() {
    configure();
    MonitorAdmin admin = new AdminView(monitor());
    await().until(() -> admin.assessments().size() == SENSORS.size());
    assertThat(admin.assessments().get(0))
        .returns(false, Assessment::witnessed)
        .returns(false, Assessment::onlyScreened)
        .returns(Optional.empty(), Assessment::gain)
        .returns("unknown", Assessment::advice);

    levels.put("a", 2.0);
    judge(1);

    assertThat(admin.assessments().get(0))
        .returns(Status.OK, sensor -> sensor.verdict().status())
        .returns(true, Assessment::witnessed)
        .returns(false, Assessment::onlyScreened)
        .returns(Optional.of(new Interval(2, 0.5)), Assessment::gain);
    assertThat(admin.assessments().get(1).advice()).isEqualTo("none");
    assertThat(admin.evidence("a").measured().orElseThrow().values()).containsOnly(2.0);
    await().until(() -> !admin.evidence("a").gain().isEmpty());
    assertThat(admin.evidence("a").gain().get(0).estimate().value()).isEqualTo(2);
  }

  @Test
  void eachCommandIsJournalledWithItsUser() {
    configure();
    flag("b");
    MonitorAdmin admin = new AdminView(monitor());
    Alarm raised = admin.alarms().stream().filter(Alarm::active).findAny().orElseThrow();
    assertThat(raised.sensors()).containsExactly("b");
    assertThat(raised.subject()).isEqualTo("sensor");

    admin.acknowledge(raised.id(), "Cable checked", "ann");
    assertThat(admin.alarms())
        .filteredOn(Alarm::active)
        .singleElement()
        .returns(true, Alarm::acknowledged)
        .returns("Cable checked", Alarm::comment);
    admin.shelve(raised.id(), Optional.empty(), "bea");
    admin.unshelve(raised.id(), "cal");
    admin.setOutOfService("c", true, "dee");
    admin.replaced("b", "eve");
    admin.retrain("fay");
    assertThat(admin.retraining()).isPresent();
    assertThat(admin.models()).singleElement().returns(true, ModelVersion::active);
    admin.activate(1, "gus");

    assertThat(admin.journal(100))
        .map(entry -> entry.event() + " " + entry.user())
        .contains(
            "acknowledged ann",
            "shelved bea",
            "unshelved cal",
            "out of service dee",
            "replaced eve",
            "retraining fay",
            "model activated gus");
    assertThat(admin.journal("c", 1).get(0).user()).isEqualTo("dee");
  }

  @Test
  void aRefusalIsOfAPublicTypeAndSaysWhy() {
    configure();
    judge(1);
    MonitorAdmin admin = new AdminView(monitor());

    Map.<String, Runnable>of(
            "no alarm \"z\"", () -> admin.acknowledge("z", "", "ann"),
            "\"z\"", () -> admin.setOutOfService("z", true, "ann"),
            "no sensor", () -> admin.evidence("z"),
            "99", () -> admin.activate(99, "ann"),
            "name its user", () -> admin.retrain(" "))
        .forEach(
            (words, request) ->
                assertThatThrownBy(request::run)
                    .isInstanceOf(RefusedException.class)
                    .hasMessageContaining(words));
    assertThat(admin.retraining()).isEmpty();
  }

  @Test
  void aNamedSinkFollowsItsKeysAndMayComeAndGoWithoutStoppingTheMonitor() {
    configure("sinks=lamp", "lamp.colour=red");
    sinks.addMonitor(monitor());
    judge(1);
    awaitWarning("\"sinks\" names lamp");

    sinks.add("lamp", lamp);
    awaitHeard("open m red", "monitoring");
    configure("sinks=lamp", "lamp.colour=plaid");
    awaitWarning("lamp.colour is no colour");
    configure("sinks=lamp", "lamp.colour=blue");
    awaitHeard("open m red", "close red", "open m blue", "monitoring");
    flowUntil(() -> monitor().warnings().isEmpty());

    sinks.remove(lamp);
    assertThat(heard).endsWith("close blue");
    assertThat(events()).doesNotContain("misconfigured");
  }

  @Test
  void theSinkOfTheSourcesNameNeedsNoNamingAndHearsTheStop() {
    sinks.add("test", lamp);
    sinks.add("other", (monitor, settings) -> status -> heard.add("unasked"));
    configure("test.colour=red");
    sinks.addMonitor(monitor());
    awaitHeard("open m red");

    monitors.remove("m");

    awaitHeard("stopped", "close red");
    assertThat(heard).doesNotContain("unasked");
  }

  @Test
  void aMonitorOnStandbyOpensNoSink() {
    configure();
    judge(1);
    List<MonitorStatus> shown = new CopyOnWriteArrayList<>();
    try (SharedServices services = SharedServices.empty(host.time());
        NamedSinks theirs = new NamedSinks(services.sinks());
        Monitors second =
            new Monitors(
                services,
                (MonitorControl standby) -> {
                  theirs.addMonitor(standby);
                  return () -> theirs.removeMonitor(standby);
                },
                Map.of("data.directory", directory.resolve("data").toString()))) {
      theirs.add("lamp", lamp);
      services.sinks().add(shown::add);
      second.put("m", Map.of("name", "m", "sinks", "lamp", "lamp.colour", "red"));
      flowUntil(() -> shown.stream().filter(s -> s.reason().startsWith("Standby")).count() > 2);
      assertThat(shown).allMatch(status -> status.state() == MonitorState.WAITING);
      assertThat(heard).isEmpty();

      monitors.remove("m");
      await()
          .until(
              () -> {
                pass(0.1);
                return heard.contains("open m red");
              });
    }
  }

  private void awaitWarning(String words) {
    flowUntil(() -> monitor().warnings().toString().contains(words));
  }

  private void awaitHeard(String... lines) {
    await()
        .untilAsserted(
            () -> {
              if (feeds.containsKey("m")) {
                send(5);
                pass(0.05);
              }
              assertThat(heard).containsSubsequence(lines);
            });
  }

  private Outlet openLamp(MonitorAdmin monitor, Map<String, String> settings) {
    String colour = settings.get("colour");
    if (colour.equals("plaid")) {
      throw new IllegalArgumentException("lamp.colour is no colour");
    }
    heard.add("open " + monitor.name() + " " + colour);
    return new Outlet() {
      @Override
      public void update(MonitorStatus status) {
        heard.add(status.state().label());
      }

      @Override
      public void close() {
        heard.add("close " + colour);
      }
    };
  }
}
