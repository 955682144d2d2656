package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.ModelKind;

/** What a source says of its tags takes the place of what the data would tell, or could not. */
class DescribedTagsTest extends Rig {
  private static final long START = 1_700_000_000_000_000_000L;

  @Test
  void levelsThatArePolledFastAreSlowIfTheSourceSaysSoAndItsInputsAreNoSensors() {
    host.engines().add("", Services.engine(ModelKind.SLOW));
    configure("model=");
    Feed feed = feed();
    feed.describe(
        SENSORS.stream()
            .map(
                name -> Tag.named(name).withKind(name.equals("f") ? Tag.Kind.INPUT : Tag.Kind.SLOW))
            .map(tag -> tag.withRate(10))
            .toList());
    Random random = new Random(1);

    for (int s = 0; s < SENSORS.size(); s++) {
      feed.block(s, START, random.doubles(400).toArray());
    }

    await()
        .untilAsserted(
            () -> {
              pass(0.05);
              assertThat(monitor().status().reason()).contains("5 slow sensors at 10 Hz");
            });
  }

  @Test
  void aBurstThatIsOneArrayHasTheDeclaredRate() {
    configure("model=", "burst.interval.seconds=7200", "training.seconds=100");
    Feed feed = feed();
    List<Tag> described = SENSORS.stream().map(name -> Tag.named(name).withRate(50)).toList();
    feed.describe(described);
    double[] trace = new double[1500];
    Arrays.fill(trace, 1);

    IntStream.range(0, SENSORS.size()).forEach(s -> feed.block(s, START, trace));
    await().until(() -> monitor().counters().get("samples_received") == 9000);
    awaitPasses();
    pass(11);

    awaitState(MonitorState.COLLECTING, "50 Hz", "30 of 100 s");
  }

  @Test
  void aSourcesCountersAreShownAndBounded() {
    configure();
    feed().count("frames_broken", 2);
    feed().count("frames_broken", 1);
    feed().count("no good\n", 1);
    IntStream.rangeClosed('a', 'z').forEach(letter -> feed().count("" + (char) letter, 1));

    assertThat(monitor().counters()).containsEntry("source_frames_broken", 3L);
    assertThat(monitor().counters().keySet())
        .filteredOn(name -> name.startsWith("source_"))
        .hasSize(16)
        .allMatch(name -> name.matches("[a-z_]+"));
  }
}
