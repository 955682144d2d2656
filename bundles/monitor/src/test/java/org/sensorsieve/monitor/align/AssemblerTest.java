package org.sensorsieve.monitor.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Window;

class AssemblerTest {
  private static final List<String> SENSORS = List.of("a", "b", "c", "d", "e", "f", "g", "h");

  private final Assembler assembler = new Assembler(SENSORS, 100, 400);

  @BeforeEach
  void wantAll() {
    assembler.restart(
        IntStream.range(0, 8).boxed().collect(Collectors.toSet()), Duration.ofSeconds(1));
  }

  @Test
  void sensorsAreMatchedByNameWhateverTheirOrderAndCase() {
    List<Assembler.Cut> cuts =
        assembler.add(chunk(List.of("H", "extra", "b"), 100, 0, 900, (s, i) -> s));
    assertThat(cuts).hasSize(2);
    assertThat(cuts.get(1).window().value(7, 0)).isEqualTo(0);
    assertThat(cuts.get(1).window().value(1, 0)).isEqualTo(2);
    assertThat(cuts.get(1).window().start()).isEqualTo(Instant.ofEpochSecond(4));
    assertThat(cuts.get(1).absent()).containsExactlyInAnyOrder(0, 2, 3, 4, 5, 6);
  }

  @Test
  void fasterDataIsResampledWithoutDelayOrAlias() {
    List<Assembler.Cut> cuts = new ArrayList<>();
    for (int from = 0; from < 4000; from += 50) {
      cuts.addAll(
          assembler.add(
              chunk(
                  SENSORS, 250, from, from + 50, (s, i) -> tone(3, i / 250) + tone(90, i / 250))));
    }
    Window window = cuts.get(2).window();
    assertThat(Duration.between(Instant.ofEpochSecond(8), window.start()).abs())
        .isLessThan(Duration.ofNanos(1000));
    for (int i = 0; i < 400; i++) {
      assertThat(window.value(0, i)).isCloseTo(tone(3, 8 + i / 100.0), within(0.002));
    }
  }

  @Test
  void noWindowSpansABreak() {
    assembler.add(chunk(SENSORS, 100, 0, 300, (s, i) -> i));
    Chunk later = chunk(SENSORS, 100, 5000, 5400, (s, i) -> i);
    assertThat(assembler.add(new Chunk(SENSORS, later.samples(), true)).get(0).window().value(0, 0))
        .isEqualTo(5000);
  }

  @Test
  void aGapInMostSensorsBreaksTheWindow() {
    assertThat(cutWithGap(5, 100, 130).broken()).isTrue();
  }

  @Test
  void aGapThatOneLoggersSensorsShareLeavesThemOut() {
    Assembler.Cut cut = cutWithGap(3, 100, 130);
    assertThat(cut.broken()).isFalse();
    assertThat(cut.absent()).containsExactlyInAnyOrder(0, 1, 2);
  }

  @Test
  void aShortGapInOneSensorIsLeftToTheScreen() {
    assertThat(cutWithGap(1, 100, 130).absent()).isEmpty();
  }

  @Test
  void aSilenceThatOutlastsTheWindowIsNoDropout() {
    assertThat(cutWithGap(1, 370, 400).absent()).containsExactly(0);
  }

  @Test
  void badQualityIsNoOutage() {
    Assembler.Cut cut =
        assembler.add(chunk(SENSORS, 100, 0, 400, (s, i) -> s < 6 ? Double.NaN : 1)).get(0);
    assertThat(cut.broken()).isFalse();
    assertThat(cut.absent()).isEmpty();
  }

  private Assembler.Cut cutWithGap(int sensors, int from, int to) {
    return assembler
        .add(
            chunk(
                SENSORS,
                100,
                0,
                400,
                (s, i) -> s < sensors && i >= from && i < to ? Chunk.LOST : 1))
        .get(0);
  }

  private static double tone(double hertz, double seconds) {
    return Math.sin(2 * Math.PI * hertz * seconds);
  }

  private static Chunk chunk(
      List<String> names, double rate, int from, int to, DoubleBinaryOperator value) {
    double[][] channels = new double[names.size()][to - from];
    for (int s = 0; s < channels.length; s++) {
      for (int i = from; i < to; i++) {
        channels[s][i - from] = value.applyAsDouble(s, i);
      }
    }
    return new Chunk(
        names,
        Window.adopt(Instant.EPOCH.plusNanos(Math.round(from * 1e9 / rate)), rate, channels),
        false);
  }
}
