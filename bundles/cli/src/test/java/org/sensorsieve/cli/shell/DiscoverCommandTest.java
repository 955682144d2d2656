package org.sensorsieve.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.core.control.MonitorControl;

class DiscoverCommandTest {
  private final DiscoverCommand command = new DiscoverCommand();

  @BeforeEach
  void addAMonitor() {
    command.addMonitor(
        (MonitorControl)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {MonitorControl.class},
                (proxy, method, arguments) ->
                    method.getName().equals("name")
                        ? "deck"
                        : arguments[0].equals("logger")
                            ? Map.of("prefix", "P")
                            : Map.of("source", "logger")));
  }

  @Test
  void theSourceIsAskedWithTheMonitorsKeys() throws Exception {
    command.addDiscovery(
        (settings, patience) ->
            List.of(
                Tag.named(settings.get("prefix") + patience.toSeconds())
                    .withKind(Tag.Kind.SLOW)
                    .withRate(10)
                    .withUnit("bar")),
        Map.of("name", "logger"));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream before = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      command.discover("Deck", "7");
    } finally {
      System.setOut(before);
    }

    assertThat(printed.toString(UTF_8)).containsPattern("P7 +slow +10 Hz +bar");
  }

  @Test
  void aRefusalSaysWhatToDo() {
    assertThatThrownBy(() -> command.discover("deck")).hasMessageContaining("sieve probe");
    assertThatThrownBy(() -> command.discover("pier")).hasMessageContaining("no monitor");
    assertThatThrownBy(() -> command.discover("deck", "0")).hasMessageContaining("Usage");
  }
}
