package org.sensorsieve.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Tag;

class DiscoveredSensorsTest {
  private final Heard feed = new Heard();
  private long nanos;

  @Test
  void newcomersAreDeclaredTogetherInTheOrderOfTheirNumbersAndLoseNoValue() {
    DiscoveredSensors roster = new DiscoveredSensors(feed, "*", () -> nanos);
    roster.add("S10", reading(1));
    after(0.9, roster);
    roster.add("S2", reading(2));
    roster.add("S10", reading(3));
    after(0.9, roster);
    assertThat(feed.declarations).isEmpty();

    after(0.2, roster);

    assertThat(feed.declarations)
        .containsExactly(List.of(Tag.named("S2").withRate(100), Tag.named("S10").withRate(100)));
    assertThat(feed.blocks).containsExactly("S10 1 [1.0]", "S2 2 [2.0]", "S10 3 [3.0]");
  }

  @Test
  void aLatecomerHoldsUpNoOtherAndAQualityOutlastsItsDeclaration() {
    DiscoveredSensors roster = new DiscoveredSensors(feed, "*", () -> nanos);
    roster.add("b", reading(1));
    roster.quality("b", Optional.of("Offline"));
    after(1, roster);

    roster.add("a", reading(2));
    roster.add("b", reading(3));
    after(1, roster);

    assertThat(feed.blocks).containsExactly("b 1 [1.0]", "b 3 [3.0]", "a 2 [2.0]");
    assertThat(feed.bad).containsExactly(Map.entry("b", "Offline"));
  }

  @Test
  void aSteadyTrickleOfNewcomersIsDeclaredAllTheSameAndEndsAtTheLimit() {
    DiscoveredSensors roster = new DiscoveredSensors(feed, "*", () -> nanos);
    for (int s = 0; s < 11; s++) {
      roster.add("S" + s, reading(s));
      after(0.5, roster);
    }
    assertThat(feed.declarations).hasSize(1);

    IntStream.range(0, 20_000).forEach(s -> roster.add("S" + s, reading(s).withoutValues()));
    assertThatThrownBy(() -> roster.add("more", reading(0))).hasMessageContaining("mqtt.sensors");
  }

  @Test
  void namedSensorsAreDeclaredBeforeTheyReportAndOthersAreNotWanted() {
    DiscoveredSensors roster = new DiscoveredSensors(feed, "T1, S?.x, acc*", () -> nanos);
    after(1, roster);

    assertThat(feed.sensors()).containsExactly("T1");
    assertThat(List.of("T1", "S1.x", "acc/deck")).allMatch(roster::wants);
    assertThat(List.of("T10", "S1-x", "S10.x", "battery")).noneMatch(roster::wants);
  }

  @Test
  void onlyTheLatestRefusalsAreNamedAndAllAreCounted() {
    Complaints complaints = new Complaints(feed, () -> nanos);
    IntStream.range(0, 100).forEach(i -> complaints.refuse("deck/" + i, "it is odd"));

    assertThat(feed.counters).containsEntry("payloads_refused", 100L);
    assertThat(feed.warnings.values())
        .hasSize(8)
        .contains("A payload on deck/99 was refused, as it is odd.");
    nanos += Duration.ofMinutes(11).toNanos();
    complaints.expire();
    assertThat(feed.warnings).isEmpty();
  }

  private void after(double seconds, DiscoveredSensors roster) {
    nanos += Math.round(seconds * 1e9);
    roster.settle();
  }

  private static SampleBlock reading(int number) {
    return new SampleBlock(number * 1_000_000L, new double[] {number}, OptionalDouble.of(100), "");
  }
}
