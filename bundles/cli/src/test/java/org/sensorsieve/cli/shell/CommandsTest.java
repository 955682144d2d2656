package org.sensorsieve.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;

/** Runs command lines through the real Gogo parser. */
class CommandsTest {
  private static final AlarmState.Id LINK = new AlarmState.Id(AlarmState.Subject.LINK, "");
  private static final Assurance LOW =
      new Assurance(
          true,
          Optional.of(new Measure(0.97, 0.01)),
          Optional.empty(),
          Map.of(FaultKind.GAIN, 0.04),
          600);
  private static final Structure FROST =
      new Structure(List.of(new Structure.Mode(0, 2, 2.14)), 0.07, 0.15, Optional.of("Stiffer."));

  private final ThreadIOImpl streams = new ThreadIOImpl();
  private final CommandProcessorImpl gogo = new CommandProcessorImpl(streams);
  private final List<String> calls = new ArrayList<>();

  @BeforeEach
  void start() {
    streams.start();
    Commands commands = new Commands();
    commands.addMonitor(monitor());
    for (Method method : Commands.class.getDeclaredMethods()) {
      gogo.addCommand("sieve", commands, method.getName());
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
        .contains(
            "bridge",
            "monitoring",
            "1 faulty, 0 suspect, 0 unknown, 2 ok, of which 1 only screened",
            "Stiffer.");
  }

  @Test
  void theWorstSensorComesFirstAndItsNameCannotSteerTheTerminal() throws Exception {
    List<String> lines = run("sieve:sensors bridge").lines().toList();
    assertThat(lines).hasSize(4);
    assertThat(lines.get(1)).startsWith("S [2J x").contains("faulty", "0.990");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sieve:sensors bridge | lone ok (screened) 0.000",
        "sieve:sensors bridge | 007 ok 0.000",
        "sieve:explain bridge 007 | gain 0.9700, give or take 0.010; advice: watch",
        "sieve:explain bridge 007 | ruled out gain 4%",
        "sieve:calibration bridge | 007 watch ok true 0.97 0.96 0.98",
        "sieve:modes bridge | 1 2.000 Hz 2.140 Hz +7.0%",
        "sieve:modes bridge | Followed as weather: +7.0%, of at most 15%"
      })
  void aViewSaysWhatAnOkIsWorthAndWhatIsFollowed(String line, String words) throws Exception {
    assertThat(run(line).replaceAll(" +", " ")).contains(words);
  }

  @Test
  void aReplacementAndANormalConditionCarryTheUser() throws Exception {
    run("USER = karaf; sieve:replaced bridge 007; sieve:normal bridge");
    assertThat(calls).containsExactly("replaced [007, karaf]", "acceptAsNormal [karaf]");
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
            List.of(
                sensor("007", Status.OK, 0),
                sensor("lone", Status.OK, 0),
                sensor("S\u001b[2J\nx", Status.FAULTY, 0.99)));
    return (MonitorControl)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MonitorControl.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "name" -> "bridge";
                  case "status" -> status;
                  case "models", "warnings" -> List.of();
                  case "assurances" -> Map.of("007", LOW, "lone", Assurance.SCREENED);
                  case "gainTolerance" -> 0.05;
                  case "structure" -> new StructureHistory(FROST, List.of());
                  case "detail" ->
                      new SensorDetail(
                          status.sensors().get(0).verdict(),
                          Optional.empty(),
                          Optional.empty(),
                          List.of(),
                          List.of(),
                          Optional.of(LOW),
                          CalibrationHistory.NONE);
                  case "retraining" -> Optional.empty();
                  case "alarms" ->
                      List.of(
                          new AlarmState(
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
