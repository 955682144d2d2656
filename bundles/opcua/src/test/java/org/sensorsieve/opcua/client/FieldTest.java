package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What real servers and networks do to a subscription. */
class FieldTest extends SourceCase {
  @Test
  void afterARestartWithSwappedNamespacesTheSameTagsAreReadAgain() throws Exception {
    connect("folder", "nsu=" + TestHost.URI + ";s=Deck");
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    NodeId before = host.node("Deck/A").getNodeId();

    host.close();
    eventually().until(() -> !feed.up);
    host.earlierNamespaces = List.of("urn:test:other");
    host.start();
    awaitLink();
    host.push("Deck/A", 50);

    assertThat(host.node("Deck/A").getNodeId()).isNotEqualTo(before);
    awaitValues("A", 1.0, 50.0);
    assertNoSampleIsShifted("A");
    assertThat(host.sessions()).hasSize(1);
  }

  @Test
  void afterEachCutOfTheNetworkTheLinkReturnsAndNoOldConnectionLingers() throws Exception {
    host.start();
    try (Relay relay = new Relay(host.port)) {
      open("endpoint", relay.url());
      int cuts = Integer.getInteger("outages", 2);
      for (int i = 0; i < cuts; i++) {
        awaitLink();
        int number = i;
        host.push("Deck/A", number);
        eventually().until(() -> feed.values("A").contains((double) number));
        relay.cut();
        eventually().until(() -> feed.outages.size() > number);
      }
      awaitLink();
      eventually().during(Duration.ofSeconds(2)).until(() -> relay.connections() == 1);
      assertThat(feed.values("A")).hasSize(cuts);
      assertNoSampleIsShifted("A");
    }
  }

  @Test
  void aTagThatTheServerLoadsLateKeepsItsPositionAndComesBack() throws Exception {
    connect();
    host.close();
    eventually().until(() -> !feed.up);
    host.remove("Deck/A");
    host.start();
    awaitWarning("cannot subscribe to A");
    host.with(NodeIds.Double, "Deck/A");
    eventually().until(() -> host.monitored().size() == 2);
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    assertThat(feed.sensors).containsExactly("A", "B");
    eventually().until(() -> feed.standing.isEmpty() && feed.qualities.isEmpty());
  }

  @Test
  void aLostNotificationIsFetchedAgain() throws Exception {
    connect();
    pushThree(host.quirks.loseNextMessage);
    awaitValues("A", 1.0, 2.0, 3.0);
    assertThat(feed.warnings).isEmpty();
  }

  @Test
  void aNotificationThatIsLostForGoodLeavesAGapAndShiftsNothing() throws Exception {
    host.quirks.refuseRepublish = true;
    connect();
    pushThree(host.quirks.loseNextMessage);
    awaitValues("A", 1.0, 3.0);
    assertNoSampleIsShifted("A");
    awaitWarning("notification was lost");
    assertThat(feed.outages).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNotificationOutOfOrderIsDeliveredOnceAtItsOwnTime(boolean refuseRepublish)
      throws Exception {
    host.quirks.refuseRepublish = refuseRepublish;
    connect();
    pushThree(host.quirks.delayNextMessage);
    eventually().until(() -> feed.values("A").contains(3.0));
    host.push("Deck/A", 4);
    eventually().until(() -> feed.values("A").contains(4.0));
    assertThat(feed.values("A")).containsExactlyInAnyOrder(1.0, 2.0, 3.0, 4.0);
    assertNoSampleIsShifted("A");
  }

  /** Three samples in three messages, of which the second meets with a mishap. */
  private void pushThree(AtomicBoolean mishap) {
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    mishap.set(true);
    host.push("Deck/A", 2);
    eventually().until(() -> !mishap.get());
    host.push("Deck/A", 3);
  }

  @Test
  void keepAlivesHoldTheLinkButInventNoSampleForSilentTags() throws Exception {
    connect();
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    eventually().during(Duration.ofMillis(2500)).until(() -> feed.up);
    host.push("Deck/A", 2);
    awaitValues("A", 1.0, 2.0);
    assertThat(feed.of("B")).isEmpty();
    assertThat(feed.outages).isEmpty();
    assertThat(feed.warnings).isEmpty();
  }

  @Test
  void aRevisedQueueAndSamplingIntervalAreReportedWithBothNumbersAndTheCure() throws Exception {
    host.quirks.longestQueue = 2;
    host.quirks.shortestSampling = 100;
    connect("publishing", "200");
    awaitWarning(
        "queue from 1000 to 2 values", "at most 10 values a second", "lower opcua.publishing");
    awaitWarning("from 0 ms to 100 ms", "at most 10 values a second", "arrays");
    for (int i = 0; i < 100; i++) {
      host.push("Deck/A", i);
    }
    awaitWarning("overflowed");
    assertNoSampleIsShifted("A");
  }

  @Test
  void aServerWithoutFiltersIsStillRead() throws Exception {
    host.quirks.refuseFilters = true;
    connect();
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
    awaitWarning("StatusValueTimestamp");
  }

  @Test
  void theConfiguredAddressIsUsedWhereTheServerAdvertisesAnother() throws Exception {
    host.advertised = "plant.invalid";
    connect();
    host.push("Deck/A", 1);
    awaitValues("A", 1.0);
  }

  @ParameterizedTest
  @ValueSource(longs = {StatusCodes.Bad_TooManyOperations, StatusCodes.Bad_ResponseTooLarge})
  void withFiveOperationsACallEveryTagIsSubscribedToAndARefusedOneIsNamed(long refusal)
      throws Exception {
    host.quirks.refusal = refusal;
    host.quirks.mostOperations = 5;
    host.with(
        NodeIds.Double, IntStream.range(0, 21).mapToObj(i -> "Deck/S" + i).toArray(String[]::new));
    connect("tag.Ghost", "nsu=" + TestHost.URI + ";s=Nowhere");
    assertThat(host.monitored()).hasSize(23);
    awaitWarning("Ghost (Bad_NodeIdUnknown)");
  }

  @Test
  void sequenceNumbersWrapToOne() {
    long last = 0xFFFF_FFFFL;
    SequenceNumbers sequence = new SequenceNumbers(last - 1);
    assertThat(sequence.accept(last - 1)).isTrue();
    assertThat(sequence.skippedBefore(2)).containsExactly(last, 1L);
    assertThat(sequence.accept(2)).isTrue();
    assertThat(sequence.skippedBefore(last)).isEmpty();
    assertThat(sequence.accept(last)).isTrue();
    assertThat(sequence.accept(last)).isFalse();
  }
}
