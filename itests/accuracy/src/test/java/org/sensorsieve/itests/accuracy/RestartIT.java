package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sensorsieve.itests.accuracy.Commissioned.BRIDGE;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;

/** What a pipeline remembers. */
class RestartIT {
  @ParameterizedTest
  @CsvSource({"1, joint", "2, joint", "3, joint", "4, bgt", "5, cgt"})
  void aRestartBetweenAnyTwoWindowsChangesNothing(long seed, String name) {
    Random random = new Random(seed);
    Window data = BRIDGE.start(seed).next(10 * 2048);
    List<String> faults =
        new ArrayList<>(List.of("gain:0.9", "drift:0.3", "offset", "spike", "stuck", "lag:1"));
    Collections.shuffle(faults, random);
    for (int k = 0; k < 2; k++) {
      data =
          Faults.inject(
              data,
              9 * k + random.nextInt(9),
              SizedFault.parse(faults.get(k)),
              2048 * random.nextInt(1, 4),
              random);
    }
    Supplier<Pipeline> fresh =
        () -> TRAINED.prepared().open(Services.strategy(name), PipelineOptions.defaults());
    Pipeline steady = fresh.get();
    Memory memory = steady.memory();
    for (int w = 0; w < 10; w++) {
      Pipeline restarted = fresh.get();
      restarted.recall(memory);
      Window window = data.slice(2048 * w, 2048 * (w + 1));
      Set<Integer> absent = random.nextInt(4) == 0 ? Set.of(random.nextInt(18)) : Set.of();
      List<Diagnosis> both =
          Stream.of(steady, restarted)
              .map(
                  pipeline -> {
                    pipeline.exclude(Set.of(), absent);
                    return pipeline.diagnose(window);
                  })
              .toList();
      assertThat(both.get(1).verdicts()).as("window %d", w).isEqualTo(both.get(0).verdicts());
      assertThat(both.get(1).assurances()).isEqualTo(both.get(0).assurances());
      assertThat(both.get(1).structure()).isEqualTo(both.get(0).structure());
      memory = restarted.memory();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "flags", "absence"})
  void anOffsetThatBeganOnAQuietNightOutlastsAnInterruption(String interruption) {
    Window quiet = BRIDGE.start(2).next(9 * 2048);
    Window trained = Trained.whole(BRIDGE.recording(600, 1));
    for (int s = 0; s < 18; s++) {
      double level = Samples.mean(trained.channel(s));
      quiet = Trained.changed(quiet, s, v -> level + (v - level) / 30);
    }
    Window broken = Faults.inject(quiet, 4, SizedFault.parse("offset:3"), 3000, new Random(1));
    Pipeline first = TRAINED.open(PipelineOptions.defaults());
    Trained.Checked before = TRAINED.check(first, broken.slice(0, 3 * 2048));
    assertThat(before.flags).containsOnlyKeys("S05");
    Pipeline second =
        interruption.equals("absence") ? first : TRAINED.open(PipelineOptions.defaults());
    switch (interruption) {
      case "memory" -> second.recall(first.memory());
      case "flags" -> second.restore(before.last.verdicts());
      default -> {
        second.exclude(Set.of(), Set.of(4));
        second.diagnose(broken.slice(3 * 2048, 4 * 2048));
        second.exclude(Set.of(), Set.of());
      }
    }
    assertThat(TRAINED.check(second, broken.slice(4 * 2048, 9 * 2048)).statuses().get(4))
        .isEqualTo(Status.FAULTY);
    assertThat(TRAINED.check(second, quiet).statuses()).containsOnly(Status.OK);
  }

  @Test
  void aDamagedOrLaterMemoryIsRefusedAndChangesNothing() {
    Pipeline pipeline = TRAINED.open(PipelineOptions.defaults());
    pipeline.diagnose(BRIDGE.start(2).next(2048));
    Memory memory = pipeline.memory();
    Random random = new Random(1);
    for (int k = 0; k < 50; k++) {
      byte[] bytes =
          k % 2 == 0
              ? memory.bytes()
              : Arrays.copyOf(memory.bytes(), random.nextInt(1, memory.bytes().length));
      bytes[random.nextInt(bytes.length)] ^= 4;
      assertThatThrownBy(() -> pipeline.recall(new Memory(bytes)))
          .isInstanceOf(InputException.class);
    }
    byte[] later = memory.bytes();
    later["..sensorsieve-memory...".length()] = 3;
    assertThatThrownBy(() -> pipeline.recall(new Memory(later))).hasMessageContaining("format 3");
    assertThat(pipeline.memory()).isEqualTo(memory);
  }
}
