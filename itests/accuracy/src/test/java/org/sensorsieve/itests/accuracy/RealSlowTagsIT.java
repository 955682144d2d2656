package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.itests.support.Needs;

/** The figures of docs/accuracy.md on measured slow tags. */
class RealSlowTagsIT {
  private static final List<String> WELL_WITNESSED = List.of("GTEP", "TIT", "TAT", "TEY", "CDP");

  @Test
  void theGasTurbineIsCleanInItsSecondYearAndItsFaultsAreFlaggedAlone() {
    Trained trained = Trained.slow(TrainingOptions.defaults(), open("gas-turbine/2011.csv"));
    Window year = Trained.whole(open("gas-turbine/2012.csv"));
    assertThat(trained.check(year).flags).isEmpty();
    int alone = 0;
    for (String tag : WELL_WITNESSED) {
      int s = trained.model().sensors().indexOf(tag);
      double sigma = trained.model().scales().get(s);
      double mean = Samples.mean(year.channel(s));
      int third = year.length() / 3;
      for (Window faulty :
          List.of(
              Plant.from(0, year, s, (v, since) -> v + sigma / 2),
              Plant.from(third, year, s, (v, since) -> v + sigma * since / (2 * third)),
              Plant.from(0, year, s, (v, since) -> mean + 0.7 * (v - mean)))) {
        alone += trained.check(faulty).flags.keySet().equals(Set.of(tag)) ? 1 : 0;
      }
      // A step of TAT can fit TIT about as well for some windows, and both are then unknown.
      Window stepped = Plant.from(1000, year.slice(0, 1096), s, (v, since) -> v + sigma);
      assertThat(trained.check(stepped.slice(0, 1048)).last.verdicts().get(s).status())
          .isNotEqualTo(Status.OK);
      assertThat(trained.check(stepped).flags).containsOnlyKeys(tag);
    }
    assertThat(alone).isGreaterThanOrEqualTo(14);
  }

  @Test
  void aFaultThatComesAndGoesWithTheLoadIsFlaggedAlone() {
    Trained trained = Trained.slow(TrainingOptions.defaults(), open("gas-turbine/2011.csv"));
    Window rows = Trained.whole(open("gas-turbine/2012.csv")).slice(0, 1500);
    for (String tag : WELL_WITNESSED) {
      int s = trained.model().sensors().indexOf(tag);
      double jitter = trained.model().scales().get(s) / 100;
      Random random = new Random(1);
      assertThat(
              trained.check(
                      Plant.from(
                          375,
                          rows,
                          s,
                          (v, since) -> rows.value(s, 375) + jitter * random.nextGaussian()))
                  .flags)
          .as("nearly stuck")
          .containsOnlyKeys(tag);
      assertThat(
              trained.check(Plant.from(375, rows, s, (v, since) -> since % 50 < 5 ? 0 : v)).flags)
          .as("nought now and then")
          .containsOnlyKeys(tag);
    }
  }

  @Test
  void aTrainingOf500RowsFindsMostStepsAndSeldomFlagsAWellWitnessedTag() {
    List<String> flagged = new ArrayList<>();
    int found = 0;
    int inDoubt = 0;
    for (String name : List.of("gas-turbine/2011.csv", "gas-turbine/2012.csv")) {
      Recording recording = open(name);
      Window year = Trained.whole(recording);
      for (int from = 0; from + 1500 <= year.length(); from += 450) {
        Trained trained =
            Trained.slow(
                TrainingOptions.defaults(),
                Recording.of(name, recording.sensors(), year.slice(from, from + 500)));
        Window next = year.slice(from + 500, from + 1500);
        flagged.addAll(trained.check(next).flags.keySet());
        for (String tag : WELL_WITNESSED) {
          int s = trained.model().sensors().indexOf(tag);
          double sigma = trained.model().scales().get(s);
          Window stepped = Plant.from(48, next.slice(0, 144), s, (v, since) -> v + sigma);
          Trained.Checked checked = trained.check(stepped);
          found += checked.flags.containsKey(tag) ? 1 : 0;
          inDoubt +=
              !checked.flags.containsKey(tag)
                      && checked.last.verdicts().get(s).reason().contains("cannot tell which")
                  ? 1
                  : 0;
        }
      }
    }
    // The bounds are the measured figures of 28 trainings; no flag and 140 steps would be right.
    assertThat(flagged).filteredOn(WELL_WITNESSED::contains).hasSizeLessThanOrEqualTo(1);
    // Where a step could as well be its closest witness's, both are named and neither is flagged.
    assertThat(found + inDoubt).isGreaterThanOrEqualTo(135);
    assertThat(inDoubt).isLessThan(found / 10);
    // Three trials reach the days in February 2011 on which NOX repeats one value, and one reaches
    // its lone rows of 42 and 116 among readings of 70. The other flags have no known cause.
    assertThat(flagged).filteredOn("NOX"::equals).hasSizeBetween(3, 4);
    assertThat(flagged).filteredOn(tag -> !tag.equals("NOX")).hasSizeLessThanOrEqualTo(10);
  }

  @Test
  void aTemperatureOfTheLoganRiverIsSeldomOkInADayThatItsTechniciansDeleted() throws IOException {
    Recording raw = open("logan-river/raw.csv");
    Window all = Trained.whole(raw);
    int winter = 90 * 96;
    Trained trained =
        Trained.slow(
            TrainingOptions.defaults(),
            Recording.of("winter", raw.sensors(), all.slice(0, winter)));
    Pipeline pipeline = trained.open(PipelineOptions.defaults());
    List<Diagnosis> rounds = new ArrayList<>();
    for (int t = winter; t + 12 <= all.length(); t += 12) {
      rounds.add(pipeline.diagnose(all.slice(t, t + 12)));
    }
    List<String[]> days =
        Files.readAllLines(Needs.data("logan-river/deleted.csv")).stream()
            .map(line -> line.split(","))
            .filter(cells -> cells[0].startsWith("temp_") && Integer.parseInt(cells[3]) >= 96)
            .toList();
    assertThat(days).hasSize(4);
    int wronglyOk = 0;
    for (String[] stretch : days) {
      int sensor = trained.model().sensors().indexOf(stretch[0]);
      List<Status> statuses =
          rounds.stream()
              .filter(
                  round ->
                      !round.start().isBefore(Instant.parse(stretch[1] + "Z"))
                          && !round.end().isAfter(Instant.parse(stretch[2] + "Z")))
              .map(round -> round.verdicts().get(sensor).status())
              .toList();
      assertThat(statuses).as(String.join(" ", stretch)).isNotEmpty();
      wronglyOk += Collections.frequency(statuses, Status.OK);
    }
    // None would be right. The two are a known miss, which docs/accuracy.md describes.
    assertThat(wronglyOk).isLessThanOrEqualTo(2);
  }

  private static Recording open(String name) {
    return Services.load(RecordingReader.class).open(Needs.data(name), Map.of(), warning -> {});
  }
}
