package org.sensorsieve.core.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StampScreenTest {
  private static final double NOW = 1.8e9;
  private static final double YEAR = 365 * 86_400;

  private final List<Double> believed = new ArrayList<>();
  private final List<Double> strays = new ArrayList<>();
  private final List<Double> settings = new ArrayList<>();

  private StampScreen<Double> screen(boolean shuffled, double step) {
    StampScreen<Double> screen =
        new StampScreen<>(
            shuffled,
            new StampScreen.Listener<>() {
              @Override
              public void believed(Double time) {
                believed.add(time);
              }

              @Override
              public void stray(Double time) {
                strays.add(time);
              }

              @Override
              public void setBack(double time) {
                settings.add(time);
              }
            });
    screen.step(step);
    return screen;
  }

  private static List<Double> run(double from, int count) {
    return IntStream.range(0, count).mapToObj(i -> from + i).toList();
  }

  private static void offer(StampScreen<Double> screen, List<Double> times) {
    times.forEach(time -> screen.offer(time, time));
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shortRunsOfWildStampsAreTheStraysWhateverTheStepTheJitterAndTheGaps(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double step = Math.pow(10, random.nextDouble(-3, 3));
    StampScreen<Double> screen = screen(seed % 2 == 0, step);
    List<Double> sound = new ArrayList<>();
    List<Double> wild = new ArrayList<>();
    double time = NOW;
    for (int stretch = 0; stretch < 10; stretch++) {
      time += random.nextBoolean() ? step * random.nextInt(3000) : 0;
      for (int i = 0; i < 60; i++) {
        time += step * random.nextDouble(0.2, 1.8);
        sound.add(time);
        screen.offer(time, time);
        double off = YEAR * random.nextInt(1, 30) * (random.nextBoolean() ? 1 : -1);
        for (int left = i == 30 ? random.nextInt(StampScreen.WITNESSES) : 0; left > 0; left--) {
          double stray = time + off - left * step;
          wild.add(stray);
          screen.offer(stray, stray);
        }
      }
    }
    screen.finish();
    assertThat(believed).isEqualTo(sound);
    assertThat(strays).isEqualTo(wild);
    assertThat(settings).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyStampIsToldOnceAndFewWaitWhateverComes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StampScreen<Double> screen = screen(seed % 2 == 0, 1);
    screen.clock(NOW);
    List<Double> all = new ArrayList<>();
    for (double time = NOW; all.size() < 500; ) {
      time += random.nextInt(8) > 0 ? 1 : random.nextGaussian() * Math.pow(10, random.nextInt(9));
      all.add(time);
      screen.offer(time, time);
      assertThat(all.size() - believed.size() - strays.size())
          .isBetween(0, StampScreen.WITNESSES - 1);
    }
    screen.finish();
    assertThat(Stream.concat(believed.stream(), strays.stream()).sorted().toList())
        .isEqualTo(all.stream().sorted().toList());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theExtentOfStampsInAnyOrderLeavesOutTheStraysAtBothEnds(int seed) {
    Random random = new Random(seed);
    List<Double> sound = run(NOW, 50 + random.nextInt(500));
    List<Double> all = new ArrayList<>(sound);
    all.addAll(sound);
    all.addAll(run(NOW + YEAR, random.nextInt(StampScreen.WITNESSES)));
    all.addAll(run(0, random.nextInt(StampScreen.WITNESSES)));
    Collections.shuffle(all, random);
    Extent some = new Extent();
    Extent others = new Extent();
    all.forEach(time -> (random.nextBoolean() ? some : others).add(time));
    some.addAll(others);
    assertThat(some.span(1, NOW)).isEqualTo(new Extent.Span(NOW, sound.get(sound.size() - 1)));
  }

  @Test
  void aClockThatStaysBackWasSetAndLosesNoStamp() {
    StampScreen<Double> screen = screen(false, 1);
    screen.clock(NOW);
    offer(screen, run(NOW, 100));
    offer(screen, run(NOW - 600, 20));
    assertThat(settings).containsExactly(NOW - 600);
    assertThat(believed).hasSize(120);
  }

  @Test
  void stampsThatLeaveTheReadersClockAreNeverBelievedAndAClockThatWasWrongAlwaysIs() {
    StampScreen<Double> screen = screen(false, 1);
    screen.clock(NOW);
    offer(screen, run(NOW - 26 * YEAR, 100));
    offer(screen, run(NOW, 100));
    offer(screen, run(NOW - 26 * YEAR, 500));
    offer(screen, run(NOW + YEAR, 500));
    offer(screen, run(NOW + 100, 1));
    assertThat(believed).hasSize(201);
    assertThat(strays).hasSize(1000);
    assertThat(settings).isEmpty();
  }

  @Test
  void anOvertakenStampAndOneAfterAGapThatOthersVouchForAreBelieved() {
    StampScreen<Double> screen = screen(false, 1);
    screen.vouch(NOW);
    offer(screen, List.of(NOW, NOW + 2, NOW + 1, NOW + 3, NOW + 9000));
    assertThat(screen.doubted()).isEqualTo(NOW + 9000);
    screen.vouch(NOW + 9000);
    screen.review();
    assertThat(believed).containsExactly(NOW, NOW + 2, NOW + 1, NOW + 3, NOW + 9000);
  }

  @Test
  void theLastOfBurstsThatKeepComingNeedsNoWitnesses() {
    StampScreen<Double> screen = screen(true, 1);
    IntStream.range(0, 30).forEach(burst -> offer(screen, run(NOW + 5000 * burst, 5)));
    screen.finish();
    assertThat(believed).hasSize(150);
  }
}
