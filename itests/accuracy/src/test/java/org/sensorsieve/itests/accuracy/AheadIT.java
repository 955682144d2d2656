package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.itests.accuracy.Commissioned.BRIDGE;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;

/** Work that is done ahead of its round, from a state that has since changed. */
class AheadIT {
  private static final int WINDOWS = 16;

  @ParameterizedTest
  @CsvSource({"1, gain:0.7, 1.0", "2, offset, 1.0", "3, spike, 1.06"})
  void changesNoResult(long seed, String fault, double faster) {
    Random random = new Random(seed);
    Window healthy = Trained.stretched(BRIDGE.start(seed).next(18 * 2048), faster);
    Window data = Faults.inject(healthy, 4, SizedFault.parse(fault), 2 * 2048, random);
    List<Window> windows =
        IntStream.range(0, WINDOWS).mapToObj(w -> data.slice(2048 * w, 2048 * (w + 1))).toList();
    Pipeline plain = TRAINED.open(PipelineOptions.defaults());
    Pipeline eager = TRAINED.open(PipelineOptions.defaults());
    List<Pipeline.Coming> coming = windows.stream().map(eager::coming).toList();
    boolean flagged = false;
    for (int w = 0; w < WINDOWS; w++) {
      coming.get(Math.min(WINDOWS - 1, w + random.nextInt(4))).anticipate();
      Set<Integer> absent = random.nextInt(4) == 0 ? Set.of(9) : Set.of();
      for (Pipeline pipeline : List.of(plain, eager)) {
        pipeline.exclude(Set.of(), absent);
        if (w == 6) {
          pipeline.rebaseline(4);
        }
      }
      Diagnosis expected = plain.diagnose(windows.get(w));
      assertThat(coming.get(w).diagnose()).as("window %d", w).isEqualTo(expected);
      flagged |= expected.verdicts().get(4).status() == Status.FAULTY;
    }
    assertThat(flagged).isTrue();
    assertThat(eager.memory()).isEqualTo(plain.memory());
  }
}
