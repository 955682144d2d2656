package org.sensorsieve.diagnosis.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Observation.Result;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;

/** Eight channels. The culprit of a pool is its first faulty member. */
class ZoneSearchTest {
  private static final List<Integer> ALL = IntStream.range(0, 8).boxed().toList();

  @ParameterizedTest
  @CsvSource({
    // faulty, proposed, apart, budget -> those with evidence of noise, trusted, agreed, tests
    "'', '', '', 64, '', 01234567, true, 1",
    "3, 3, '', 64, 3, 0124567, true, 2",
    "3, '', '', 64, 3, 0124567, true, 2",
    "3, 4, '', 64, 3, 0124567, true, 4",
    "15, 1, '', 64, 15, 023467, true, 3",
    "'', '', 6, 64, '', 0123457, true, 2",
    "'', 0123456, '', 64, '', 01234567, true, 1",
    "01246, '', '', 64, 0124, 3567, false, 5",
    "3, '', '', 1, 3, '', true, 1"
  })
  void eliminationSetsTheGuiltyAsideWhateverTheStrategyProposed(
      String faulty,
      String proposed,
      String apart,
      int budget,
      String alone,
      String cleared,
      boolean agreed,
      int tests) {
    Window window = Window.adopt(Instant.EPOCH, 100, new double[8][1024]);
    Observation observation =
        (Observation)
            java.lang.reflect.Proxy.newProxyInstance(
                Observation.class.getClassLoader(),
                new Class<?>[] {Observation.class},
                (proxy, method, arguments) ->
                    method.getName().equals("testable")
                        ? (Object) true
                        : examine((int[]) arguments[0], digits(faulty)));
    Model model =
        new Model(ALL.stream().map(String::valueOf).toList(), List.of(), 100, 512, List.of(), null);
    Comparisons seen =
        new ZoneSearch(
                model,
                new Zone(ALL, 8, 0, 2, null, List.of()),
                null,
                tester -> new Findings(Collections.nCopies(8, 0.5), digits(proposed)),
                PipelineOptions.defaults().withTests(budget, true),
                new Criteria(5, List.of()))
            .run(
                ALL,
                digits(apart).stream().map(List::of).toList(),
                pool -> new PoolData(window, observation, Map.of()),
                false);
    ZoneEvidence evidence = seen.window().orElseThrow().evidence();
    assertThat(ALL)
        .filteredOn(c -> evidence.significance(c) > 5)
        .containsExactlyInAnyOrderElementsOf(digits(alone));
    assertThat(seen.agreed()).isEqualTo(agreed);
    assertThat(seen.trusted())
        .filteredOn(seen.members()::containsKey)
        .containsExactlyInAnyOrderElementsOf(agreed ? digits(cleared) : Set.of());
    assertThat(seen.log()).hasSize(tests);
  }

  @Test
  void randomNumbersGoOnFromTheirCount() {
    CountedRandom first = new CountedRandom(7);
    assertThat(first.longs(5)).doesNotHaveDuplicates();
    CountedRandom second = new CountedRandom(7);
    second.skipTo(first.draws());
    assertThat(second.nextDouble()).isEqualTo(first.nextDouble());
  }

  private static Result examine(int[] pool, Set<Integer> faulty) {
    Map<Integer, Member> members = new HashMap<>();
    Map<Integer, SymptomEstimate> noise = new HashMap<>();
    for (int c : pool) {
      members.put(c, new Member(true, 1, 0, Band.ALL, false, Optional.empty()));
      noise.put(c, SymptomEstimate.of(faulty.contains(c) ? 10 : 0, 0, 1, 1));
    }
    Optional<Suspect> culprit =
        Arrays.stream(pool)
            .boxed()
            .filter(faulty::contains)
            .findFirst()
            .map(c -> new Suspect(List.of(c), Symptom.NOISE));
    return new Result(
        ZoneEvidence.of(8, Map.of(Symptom.NOISE, Scores.of(8, noise))),
        members,
        culprit.map(first -> new Account(List.of(first), 100, 25)).orElse(Account.NONE),
        culprit,
        5);
  }

  private static Set<Integer> digits(String text) {
    return text.chars().mapToObj(c -> c - '0').collect(Collectors.toSet());
  }
}
