package org.sensorsieve.lab.pools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.core.control.Services;

class StrategiesTest {
  @ParameterizedTest
  @ValueSource(strings = {"cgt", "bgt", "kf-bgt", "joint"})
  void noneOneOrTwoFaultsAmongEighteenAreFoundWithinTheTestersRules(String name) {
    int wrong = 0;
    Random random = new Random(1);
    for (int run = 0; run < 90; run++) {
      Integer[] faulty =
          random.ints(0, 18).distinct().limit(run % 3).boxed().toArray(Integer[]::new);
      Search search = Services.strategy(name).start(18, Map.of(), random);
      wrong += search.run(new WindowTester(18, faulty)).faulty().equals(Set.of(faulty)) ? 0 : 1;
    }
    assertThat(wrong).isLessThanOrEqualTo(name.equals("joint") ? 0 : 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cgt", "bgt", "kf-bgt", "joint"})
  void anyBudgetPoolLimitAndSetOfAvailableSensorsIsRespected(String name) {
    Random random = new Random(2);
    for (int run = 0; run < 60; run++) {
      int sensors = 1 + random.nextInt(run % 10 == 0 ? 90 : 20);
      Search search = Services.strategy(name).start(sensors, Map.of(), random);
      for (int round = 0; round < 3; round++) {
        Integer[] faulty =
            random.ints(random.nextInt(6), 0, sensors).distinct().boxed().toArray(Integer[]::new);
        WindowTester tester = new WindowTester(sensors, faulty);
        tester.available = tester.available.stream().filter(s -> random.nextInt(5) > 0).toList();
        tester.largest = 3 + random.nextInt(20);
        tester.budget = random.nextInt(30);

        Findings findings = search.run(tester);

        assertThat(findings.faulty()).isSubsetOf(tester.available);
        assertThat(findings.probabilities()).hasSize(sensors).allMatch(p -> p >= 0 && p <= 1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cgt", "bgt", "kf-bgt", "joint"})
  void anUnchangedNetworkIsTestedWithTheSamePoolsInEveryWindow(String name) {
    Search search = start(name, 18, Map.of());
    List<List<Pool>> rounds = new ArrayList<>();
    for (int round = 0; round < 3; round++) {
      WindowTester tester = new WindowTester(18, 7);
      search.run(tester);
      rounds.add(tester.pools);
    }
    assertThat(rounds.get(2)).isNotEmpty().isEqualTo(rounds.get(1));
  }

  @Test
  void kfBgtSplitsEvenlyAndPadsToThreeASide() {
    WindowTester tester = new WindowTester(18, 4);

    start("kf-bgt", 18, Map.of("prior", "0.04")).run(tester);

    assertThat(tester.pools)
        .allMatch(
            pool -> pool.right().size() >= 3 && pool.left().size() - pool.right().size() <= 1);
  }

  @Test
  void theMapDecoderConvictsWhereTheThresholdStillWaits() {
    int byMap = 0;
    int byThreshold = 0;
    for (int faulty = 0; faulty < 18; faulty++) {
      byMap += foundInSixTests(faulty, "map");
      byThreshold += foundInSixTests(faulty, "threshold");
    }
    assertThat(byMap).isGreaterThan(byThreshold);
  }

  @Test
  void jointSpendsOneTestOnAHealthyWindowAndTwoOnceItKnowsTheFaults() {
    Search search = start("joint", 18, Map.of());
    assertThat(round(search, Set.of())).isEqualTo(1);
    assertThat(round(search, Set.of())).isEqualTo(1);
    assertThat(round(search, Set.of(10))).isBetween(5, 9);
    assertThat(round(search, Set.of(10))).isEqualTo(2);
    assertThat(round(search, Set.of(10, 3))).isBetween(5, 10);
    assertThat(round(search, Set.of(10, 3))).isEqualTo(2);
  }

  @Test
  void jointLetsGoOfARepairedSensor() {
    Search search = start("joint", 18, Map.of());
    round(search, Set.of(10));

    assertThat(round(search, Set.of())).isLessThan(8);
  }

  @Test
  void jointForgetsASuspectThatConfirmationCleared() {
    Search search = start("joint", 18, Map.of());
    round(search, Set.of(10));

    search.confirmed(new Findings(Collections.nCopies(18, 0.001), Set.of()));

    assertThat(round(search, Set.of())).isEqualTo(1);
  }

  @Test
  void jointNeedsNoBoundOnTheNumberOfFaults() {
    Integer[] faulty = IntStream.range(8, 20).boxed().toArray(Integer[]::new);

    assertThat(start("joint", 32, Map.of()).run(new WindowTester(32, faulty)).faulty())
        .containsExactly(faulty);
  }

  @Test
  void jointPoolsAWeakSensorWithTheNeighbourThatShowsIt() {
    for (int weak = 0; weak < 17; weak++) {
      WindowTester tester = new WindowTester(18, weak);
      tester.weak = weak;

      assertThat(start("joint", 18, Map.of()).run(tester).faulty()).containsExactly(weak);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cgt, bound, 0",
    "cgt, design, best",
    "bgt, prior, 1",
    "bgt, opening, 1.5",
    "joint, prior, NaN",
    "joint, bound, 2",
    "all-sensors, bound, 2"
  })
  void aWrongSettingIsRefusedByItsKey(String name, String key, String value) {
    assertThatThrownBy(() -> start(name, 18, Map.of(key, value)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("strategy." + key);
  }

  private static int foundInSixTests(int faulty, String decoder) {
    WindowTester tester = new WindowTester(18, faulty);
    tester.budget = 6;
    return start("bgt", 18, Map.of("decoder", decoder)).run(tester).faulty().contains(faulty)
        ? 1
        : 0;
  }

  /** Runs a round that must find exactly these faults, and returns its number of tests. */
  private static int round(Search search, Set<Integer> faulty) {
    WindowTester tester = new WindowTester(18, faulty.toArray(Integer[]::new));
    assertThat(search.run(tester).faulty()).isEqualTo(faulty);
    return tester.pools.size();
  }

  private static Search start(String name, int sensors, Map<String, String> settings) {
    return Services.strategy(name).start(sensors, settings, new Random(1));
  }
}
