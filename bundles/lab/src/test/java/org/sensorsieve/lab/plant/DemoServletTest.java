package org.sensorsieve.lab.plant;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.ee8.servlet.ServletContextHandler;
import org.eclipse.jetty.ee8.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.lab.fault.LiveFaults;

class DemoServletTest {
  private static final LiveFaults FAULTS = new LiveFaults(List.of("S1", "S2"), 1);
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final Server JETTY =
      new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));

  @BeforeAll
  static void start() throws Exception {
    ServletContextHandler context = new ServletContextHandler();
    context.addServlet(new ServletHolder(new DemoServlet(FAULTS)), DemoServlet.PATH + "/*");
    JETTY.setHandler(context);
    JETTY.start();
  }

  @AfterAll
  static void stop() throws Exception {
    JETTY.stop();
  }

  @Test
  void aVisitorBreaksAndMendsThePlantWithoutALogin() throws Exception {
    send("POST", "/inject", "{'sensor':'S2','kind':'drift'}", "same-origin");
    assertThat(FAULTS.injected()).isEqualTo(Map.of("S2", FaultKind.DRIFT));
    assertThat(send("GET", "", "", "same-origin").body())
        .contains("\"kinds\":[\"spike\",", "\"injected\":[{\"sensor\":\"S2\",\"kind\":\"drift\"}]");

    send("POST", "/clear", "{'sensor':'S2'}", "same-origin");
    assertThat(FAULTS.injected()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "POST | /inject | {'sensor':'S1','kind':'spike'} | cross-site | 403 | another site",
        "POST | /inject | {'sensor':'S9','kind':'spike'} | same-origin | 409 | S9",
        "POST | /inject | {'sensor':'S1','kind':'other'} | same-origin | 400 | one of spike",
        "POST | /clear | {sensor: | same-origin | 400 | a JSON object",
        "GET | /inject | `` | same-origin | 405 | Use POST",
        "GET | /other | `` | same-origin | 404 | nothing"
      })
  void aWrongRequestChangesNothingAndIsToldWhy(
      String method, String path, String body, String site, int status, String words)
      throws Exception {
    HttpResponse<String> response = send(method, path, body, site);

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.body()).contains(words);
    assertThat(FAULTS.injected()).isEmpty();
  }

  private static HttpResponse<String> send(String method, String path, String body, String site)
      throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(JETTY.getURI().resolve(DemoServlet.PATH + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
            .headers("Content-Type", "application/json", "Sec-Fetch-Site", site)
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
