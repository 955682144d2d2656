package org.sensorsieve.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertySet;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertyValue;
import org.junit.jupiter.api.Test;

/** The corners of the protocol. A client that shares no code with us is in itests/mqtt. */
class SparkplugTest {
  private final Heard feed = new Heard();
  private long nanos;
  private final DiscoveredSensors roster = new DiscoveredSensors(feed, "*", () -> nanos);
  private Sparkplug sparkplug = sparkplug(Map.of());
  private long sequence;

  @Test
  void aLateDeathOfAnEarlierSessionIsIgnoredAndTheRightOneEndsTheDevicesToo() {
    send("NBIRTH/n", session(4), number("a", 1));
    send("DBIRTH/n/d", number("b", 2));
    send("NBIRTH/other", number("a", 1));

    send("NDEATH/n", session(3));
    assertThat(feed.bad).isEmpty();
    send("NDEATH/n", session(4));
    assertThat(feed.bad).containsOnlyKeys("n/a", "n/d/b");

    send("NBIRTH/n", session(5), number("a", 1));
    assertThat(feed.bad).containsOnlyKeys("n/d/b");
  }

  @Test
  void anAliasMeansWhatTheLatestBirthSaidAndNothingAfterAReconnection() {
    send("NBIRTH/n", number("a", 1), number("b", 2));
    send("NBIRTH/n", number("a", 2), number("b", 1));
    feed.blocks.clear();
    send("NDATA/n", Metric.newBuilder().setAlias(1).setDoubleValue(9));
    assertThat(feed.blocks).containsExactly("n/b 1000 [9.0]");

    sparkplug.forget();

    assertThatThrownBy(() -> send("NDATA/n", Metric.newBuilder().setAlias(1).setDoubleValue(9)))
        .hasMessageContaining("mqtt.rebirth = true");
    assertThat(sparkplug.requests()).isEmpty();
  }

  @Test
  void aGapInTheSequenceIsCountedAndAsksForOneBirthIfThatIsAllowed() {
    sparkplug = sparkplug(Map.of("rebirth", "true"));
    send("NBIRTH/n", number("a", 1));
    IntStream.range(0, 300).forEach(i -> send("NDATA/n"));
    assertThat(sparkplug.requests()).isEmpty();

    for (int gap = 0; gap < 2; gap++) {
      sequence++;
      send("NDATA/n");
    }

    assertThat(feed.counters).containsEntry("sequence_gaps", 2L);
    assertThat(sparkplug.requests())
        .map(request -> request.getTopic().toString())
        .containsExactly("spBv1.0/g/NCMD/n");
  }

  @Test
  void signsArraysNullsAndQualitiesAreReadAndTextIsNoSensor() {
    ByteBuffer floats =
        ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putFloat(1.5f).putFloat(-2);
    PropertySet.Builder stale =
        PropertySet.newBuilder()
            .addKeys("Quality")
            .addValues(PropertyValue.newBuilder().setIntValue(500));
    send(
        "NBIRTH/n",
        typed("i8", DataType.Int8).setIntValue(0xFF),
        typed("i16", DataType.Int16).setIntValue(-2).setTimestamp(5),
        typed("u32", DataType.UInt32).setIntValue(-1),
        typed("trace", DataType.FloatArray).setBytesValue(ByteString.copyFrom(floats.array())),
        typed("null", DataType.Float).setIsNull(true),
        number("stale", 1).setProperties(stale),
        typed("text", DataType.String).setStringValue("1"),
        typed("Node Control/Reboot", DataType.Boolean).setBooleanValue(false));

    assertThat(feed.blocks)
        .containsExactly(
            "n/i8 1000 [-1.0]",
            "n/i16 5 [-2.0]",
            "n/u32 1000 [4.294967295E9]",
            "n/trace 1000 [1.5, -2.0]",
            "n/null 1000 [NaN]",
            "n/stale 1000 [NaN]");
    assertThat(feed.bad).containsOnlyKeys("n/null", "n/stale");
  }

  @Test
  void twoMetricsNeverBecomeOneSensorAndTheRestOfThePayloadIsUsed() {
    sparkplug = sparkplug(Map.of("name", "{metric}"));
    send("NBIRTH/n", number("a", 1));

    assertThatThrownBy(() -> send("NBIRTH/m", number("a", 1), number("b", 2)))
        .hasMessageContaining("mqtt.name");
    send("NDATA/n");
    assertThat(feed.blocks).containsExactly("a 1000 [1.0]", "b 1000 [2.0]");
  }

  @Test
  void commandsAndStatesAreNoDataAndOtherBytesAreRefused() {
    byte[] text = "{\"online\": true}".getBytes(UTF_8);
    sparkplug.read("spBv1.0/STATE/scada", text, true);
    send("DCMD/n/d", number("a", 1));

    assertThat(feed.sensors()).isEmpty();
    assertThatThrownBy(() -> sparkplug.read("spBv1.0/g/NDATA/n", text, true))
        .hasMessageContaining("no Sparkplug B payload");
  }

  private Sparkplug sparkplug(Map<String, String> more) {
    Map<String, String> keys = new HashMap<>(more);
    keys.put("topic", "spBv1.0/g/#");
    return new Sparkplug(new MqttKeys(keys), roster, feed, new Complaints(feed, () -> 0), true);
  }

  private void send(String topic, Metric.Builder... metrics) {
    Payload.Builder payload = Payload.newBuilder().setTimestamp(1000).setSeq(sequence++ % 256);
    Stream.of(metrics).forEach(payload::addMetrics);
    sparkplug.read("spBv1.0/g/" + topic, payload.build().toByteArray(), true);
    nanos += Duration.ofSeconds(1).toNanos();
    roster.settle();
  }

  private static Metric.Builder typed(String name, DataType type) {
    return Metric.newBuilder().setName(name).setDatatype(type.getNumber());
  }

  private static Metric.Builder number(String name, int alias) {
    return typed(name, DataType.Double).setAlias(alias).setDoubleValue(alias);
  }

  private static Metric.Builder session(long number) {
    return typed("bdSeq", DataType.UInt64).setLongValue(number);
  }
}
