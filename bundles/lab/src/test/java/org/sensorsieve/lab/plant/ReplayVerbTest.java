package org.sensorsieve.lab.plant;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import picocli.CommandLine;

class ReplayVerbTest {
  @Test
  void printsAConfigurationWhoseEndpointServesTheFileWithoutItsBlanksAndThenEnds()
      throws Exception {
    Window samples = Window.adopt(Instant.EPOCH, 10, new double[][] {{3, 1, Double.NaN, 4, 4, 5}});
    ReplayVerb verb = new ReplayVerb();
    verb.readWith(file -> Recording.of(file.toString(), List.of("a b"), samples));
    StringWriter out = new StringWriter();
    CommandLine line =
        new CommandLine(verb)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(new StringWriter()));
    CompletableFuture<Integer> status =
        CompletableFuture.supplyAsync(() -> line.execute("a.csv", "--port=0"));
    Awaitility.await().atMost(Duration.ofSeconds(90)).until(() -> out.toString().contains("model"));
    Properties config = new Properties();
    config.load(new StringReader(out.toString()));

    try (Listener listener =
        new Listener(config.getProperty("opcua.endpoint"), List.of("a b"), 0)) {
      assertThat(status.get(90, TimeUnit.SECONDS)).isZero();
      Awaitility.await()
          .atMost(Duration.ofSeconds(90))
          .untilAsserted(() -> assertThat(listener.samples("a b")).containsExactly(3, 1, 4, 4, 5));
    }
  }
}
