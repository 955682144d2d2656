package org.sensorsieve.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.gogo.runtime.threadio.ThreadIOImpl;
import org.apache.felix.service.command.CommandSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Alarm;
import org.sensorsieve.core.control.MonitorControl;

/** Runs command lines through the real Gogo parser. */
class CommandsTest {
  private static final Alarm.Id LINK = new Alarm.Id(Alarm.Subject.LINK, "");

  private final ThreadIOImpl streams = new ThreadIOImpl();
  private final CommandProcessorImpl gogo = new CommandProcessorImpl(streams);
  private final List<String> calls = new ArrayList<>();

  @BeforeEach
  void start() {
    streams.start();
    Commands commands = new Commands();
    commands.addMonitor(monitor());
    for (String name :
        List.of("status", "sensors", "acknowledge", "activate", "disable", "record")) {
      gogo.addCommand("sieve", commands, name);
    }
  }

  @AfterEach
  void stop() {
    gogo.stop();
    streams.stop();
  }

  @Test
  void statusNeedsNoArgument() throws Exception {
    assertThat(run("sieve:status"))
        .contains("bridge", "monitoring", "1 faulty, 0 suspect, 0 unknown, 1 ok");
  }

  @Test
  void theWorstSensorComesFirstAndItsNameCannotSteerTheTerminal() throws Exception {
    List<String> lines = run("sieve:sensors bridge").lines().toList();
    assertThat(lines).hasSize(3);
    assertThat(lines.get(1)).startsWith("S [2J x").contains("faulty", "0.990");
  }

  @Test
  void aSensorThatLooksLikeANumberKeepsItsSpelling() throws Exception {
    run("sieve:disable bridge 007");
    assertThat(calls).containsExactly("setOutOfService [007, true, shell]");
  }

  @Test
  void anAcknowledgementCarriesTheUserAndTheWholeComment() throws Exception {
    run("USER = karaf; sieve:acknowledge bridge link cable 12 cut");
    assertThat(calls).containsExactly("acknowledge [" + LINK + ", karaf, cable 12 cut]");
  }

  @ParameterizedTest
  @CsvSource({
    "sieve:record bridge, Usage: sieve:record MONITOR FILE SECONDS",
    "sieve:sensors tower, The monitors are: bridge",
    "sieve:activate bridge latest, VERSION must be a whole number"
  })
  void aWrongLineSaysWhatIsExpected(String line, String message) {
    assertThatThrownBy(() -> run(line)).hasMessageContaining(message);
    assertThat(calls).isEmpty();
  }

  private String run(String line) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
    try (CommandSession session = gogo.createSession(InputStream.nullInputStream(), out, out)) {
      session.execute(line);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  private static SensorStatus sensor(String name, Status status, double probability) {
    return new SensorStatus(
        new Verdict(name, status, probability, Optional.empty(), "Because."),
        Optional.empty(),
        false,
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  private MonitorControl monitor() {
    MonitorStatus status =
        new MonitorStatus(
            "bridge",
            MonitorState.MONITORING,
            "Fine.",
            Optional.empty(),
            List.of(sensor("007", Status.OK, 0), sensor("S\u001b[2J\nx", Status.FAULTY, 0.99)));
    return (MonitorControl)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MonitorControl.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "name" -> "bridge";
                  case "status" -> status;
                  case "models", "warnings" -> List.of();
                  case "retraining" -> Optional.empty();
                  case "alarms" ->
                      List.of(
                          new Alarm(
                              LINK,
                              true,
                              false,
                              false,
                              Optional.empty(),
                              Instant.EPOCH,
                              "Lost.",
                              "",
                              ""));
                  default -> calls.add(method.getName() + " " + Arrays.toString(arguments));
                });
  }
}
