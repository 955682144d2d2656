package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.source.Subscription;

class SourceTest extends SourceCase {
  @Test
  void anEndpointAndAFolderBringEverySampleWithItsSourceTime() throws Exception {
    host.with(NodeIds.String, "Deck/Note").with(NodeIds.Boolean, "Deck/Running");
    connect("publishing", "", "pattern", "!Run*");
    for (int i = 0; i < 900; i++) {
      host.push("Deck/A", i);
      host.push("Deck/B", i, 7.0, StatusCode.GOOD);
    }
    awaitValues("A", IntStream.range(0, 900).mapToObj(i -> (double) i).toArray(Double[]::new));
    awaitValues("B", Collections.nCopies(900, 7.0).toArray(Double[]::new));
    assertNoSampleIsShifted("A");
    assertThat(feed.sensors).containsExactly("A", "B");
    assertThat(feed.warnings).singleElement().asString().contains("no sensors: Note (text);");
  }

  @Test
  void everyNumericTypeAndBlocksOfSamplesAreRead() throws Exception {
    connect();
    List<Object> values =
        List.of(
            (byte) -1,
            ubyte(200),
            (short) -3,
            ushort(60_000),
            -5,
            uint(4_000_000_000L),
            -7L,
            ULong.MAX,
            0.5f,
            new Float[] {1f, 2f},
            new Short[] {3, 4});
    for (int i = 0; i < values.size(); i++) {
      host.push("Deck/A", i, values.get(i), StatusCode.GOOD);
    }
    awaitValues("A", -1.0, 200.0, -3.0, 6e4, -5.0, 4e9, -7.0, 0x1p64, 0.5, 1.0, 2.0, 3.0, 4.0);
    assertThat(feed.of("A").get(9).nanos()).isEqualTo(TestHost.START + 9 * TestHost.STEP);
  }

  @Test
  void aBadValueIsNaNWithTheServersReasonAndOnlyADevicesOwnFailureIsOne() throws Exception {
    connect();
    host.push("Deck/A", 0, null, new StatusCode(StatusCodes.Bad_SensorFailure));
    awaitValues("A", Double.NaN);
    assertThat(feed.qualities.get("A"))
        .startsWith("Failed. The server reports Bad_SensorFailure: ");
    host.push("Deck/A", 1, 5.0, new StatusCode(StatusCodes.Uncertain_LastUsableValue));
    awaitValues("A", Double.NaN, Double.NaN);
    assertThat(feed.qualities.get("A")).startsWith("The server reports Uncertain_LastUsableValue");
    host.push("Deck/A", 2, "off", StatusCode.GOOD);
    awaitValues("A", Double.NaN, Double.NaN, Double.NaN);
    assertThat(feed.qualities.get("A")).contains("holds text");
    host.push("Deck/A", 3);
    awaitValues("A", Double.NaN, Double.NaN, Double.NaN, 3.0);
    assertThat(feed.qualities).isEmpty();
  }

  @Test
  void anIndexNamesElementsUnlessANodeIsCalledSo() throws Exception {
    host.with(NodeIds.Double, "Rack/Data", "Rack/Data[1]");
    String id = "nsu=" + TestHost.URI + ";s=Rack/Data";
    connect("tag.Own", id + "[1]", "tag.First", id + "[0]", "tag.Rest", "Rack/Data[2:3]");
    host.push("Rack/Data[1]", 7);
    host.push("Rack/Data", 0, new Double[] {10.0, 11.0, 12.0}, StatusCode.GOOD);

    awaitValues("Own", 7.0);
    awaitValues("First", 10.0);
    awaitValues("Rest[2]", 12.0);
    assertThat(feed.qualities).containsOnlyKeys("Rest[3]");
    assertThat(feed.qualities.get("Rest[3]")).contains("no element 3");
  }

  @Test
  void arraysAreTakenForChannelsWhenTheirStepsDifferFromPlaceToPlace() {
    Random random = new Random(1);
    ArraySteps blocks = new ArraySteps();
    ArraySteps channels = new ArraySteps();
    for (int n = 0; n < 200; n++) {
      int start = 100 * n;
      blocks.add(
          IntStream.range(start, start + 100)
              .mapToDouble(i -> Math.sin(0.21 * i) + 0.05 * random.nextGaussian())
              .toArray());
      channels.add(
          IntStream.range(0, 8).mapToDouble(s -> (s + 1) * Math.sin(0.07 * start)).toArray());
      assertThat(blocks.lookLikeChannels()).isFalse();
    }
    assertThat(channels.lookLikeChannels()).isTrue();
  }

  @Test
  void aValueWithoutASourceTimeTakesTheServersAndSaysSo() throws Exception {
    connect();
    host.push(
        "Deck/A",
        new DataValue(
            new Variant(1.0), StatusCode.GOOD, null, new DateTime(Instant.ofEpochSecond(1000))));
    awaitValues("A", 1.0);
    assertThat(feed.of("A").get(0).nanos()).isEqualTo(1_000_000_000_000L);
    awaitWarning("no source timestamp");
  }

  @Test
  void aPatternPicksTagsAtAnyDepthAndANamedTagIsNotReadTwice() throws Exception {
    host.with(NodeIds.Float, "Deck/N1/Value", "Deck/N1/Battery", "Deck/N2/Value", "Pier/P");
    connect(
        "pattern",
        "N?/Value, A",
        "tag.Pier",
        "Pier/P",
        "tag.Midspan",
        "nsu=" + TestHost.URI + ";s=Deck/A");
    assertThat(feed.sensors).containsExactly("N1", "N2", "Midspan", "Pier");
    assertThat(host.monitored()).containsOnly("Deck/N1/Value", "Deck/N2/Value", "Deck/A", "Pier/P");
  }

  @Test
  void aWrongFolderIsReportedWithWhatTheServerHas() throws Exception {
    host.start();
    open("folder", "Objects/Dek");
    awaitOutage("opcua.folder", "Objects/Dek", "Deck");
  }

  @Test
  void onlyTheWantedTagsAreSubscribedToEvenAfterARestart() throws Exception {
    host.start();
    Subscription subscription = open();
    awaitLink();
    subscription.want(Set.of("B"));
    eventually().until(() -> host.monitored().equals(Set.of("Deck/B")));
    subscription.want(Set.of("A"));
    eventually().until(() -> host.monitored().equals(Set.of("Deck/A")));
    host.close();
    eventually().until(() -> !feed.up);
    host.start();
    awaitLink();
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    assertThat(host.monitored()).containsOnly("Deck/A");
  }

  @Test
  void severalServersMakeOneListOnceAllHaveBeenSeen() throws Exception {
    try (TestHost pier = new TestHost(null).with(NodeIds.Double, "Pier/A")) {
      host.start();
      open(
          "server.pier.endpoint",
          pier.url(),
          "server.pier.folder",
          "Pier",
          "server.pier.prefix",
          "pier.");
      awaitOutage(pier.url(), "no connection");
      eventually().until(() -> !host.sessions().isEmpty());
      assertThat(feed.sensors).isEmpty();

      pier.start();
      awaitLink();
      eventually().until(() -> host.monitored().size() == 2);
      host.push("Deck/A", 1);
      pier.push("Pier/A", 2);
      awaitValues("A", 1.0);
      awaitValues("pier.A", 2.0);
      assertThat(feed.sensors).containsExactly("A", "B", "pier.A");
    }
  }

  @Test
  void closingLeavesNoSessionAndNoThread() throws Exception {
    host.start();
    Subscription subscription = open();
    awaitLink();
    subscription.close();
    eventually().until(() -> host.sessions().isEmpty());
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().equals("sensorsieve-test-read"));
    assertThat(feed.outages).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "endpoint, '', opcua.endpoint is missing",
    "endpoint, http://127.0.0.1, opcua.endpoint must have the form",
    "endpoint, opc.tcp://127.0.0.1:99999, opcua.endpoint must have the form",
    "endpoint, opc.tcp://me:hunter2@127.0.0.1:1, opcua.endpoint must not hold a login",
    "folder, '', opcua.folder is missing",
    "folder, ns=x;s=1, opcua.folder is not a node id",
    "foldr, Deck, opcua.foldr is not a known key",
    "queue, many, opcua.queue must be a whole number",
    "security, tls, opcua.security must be one of",
    "allow.expired, true, opcua.allow.expired must be the SHA-1 thumbprint",
    "tag.X, Deck/A[3:1], opcua.tag.X must give the lower index first",
    "password, hunter2, opcua.user and opcua.password",
    "flags, Objects/Flags, opcua.flags must hold {sensor}",
    "server.pier.folder, Pier, opcua.server.pier.endpoint is missing",
  })
  void aWrongKeyIsRefusedByName(String key, String value, String message) {
    assertThatThrownBy(() -> open(key, value))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }
}
