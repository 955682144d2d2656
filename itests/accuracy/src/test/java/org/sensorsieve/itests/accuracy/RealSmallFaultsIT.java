package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.itests.support.Needs;
import org.sensorsieve.lab.evaluate.Turns;

/** Slight faults and other seasons, put into measured data. */
class RealSmallFaultsIT {
  @Test
  void slightFaultsAreFoundOnTheHaywardBridge() {
    Trained trained = Trained.on(records("hayward", "train-*"));
    Recording[] healthy = records("hayward", "healthy-*");
    Map.of("gain:0.7", 18, "gain:0.85", 10, "drift", 13, "lag", 16)
        .forEach((fault, least) -> found(trained.inTurn(fault, false, healthy), fault, least));

    Window record = Trained.whole(healthy[0]);
    List<String> names = healthy[0].sensors();
    for (int s = 0; s < names.size(); s++) {
      Trained.Checked low = trained.check(Plant.from(0, record, s, (v, since) -> 0.85 * v));
      if (low.last.verdicts().get(s).status() == Status.OK) {
        assertThat(low.last.assurances().get(s).ruledOut().getOrDefault(FaultKind.GAIN, 1.0))
            .as("the ok of %s does not rule out the fault that it missed", names.get(s))
            .isGreaterThan(0.15);
      }
    }
    for (int s = 0; s < names.size(); s++) {
      Diagnosis last = trained.check(Plant.from(0, record, s, (v, since) -> 0.7 * v)).last;
      if (last.verdicts().get(s).status() == Status.OK) {
        Measure gain = last.assurances().get(s).gain().orElseThrow();
        assertThat(gain.highest()).as("the ok of %s", names.get(s)).isGreaterThan(0.85);
      }
    }
    int miswired = 0;
    for (int s = 0; s < names.size(); s++) {
      Set<String> flags =
          trained.check(record.with(s, record.channel((s + 7) % names.size()))).flags.keySet();
      assertThat(flags).isSubsetOf(names.get(s));
      miswired += flags.size();
    }
    assertThat(miswired).isGreaterThanOrEqualTo(13);
  }

  @Test
  void slightFaultsAreFoundOnTheMelolandOverpassAndItsRecordsRaiseNothing() {
    Trained trained = Trained.on(records("meloland", "train-*"));
    for (Recording record : records("meloland", "{later,strong}-*")) {
      assertThat(trained.trial(record).untouched().falseFlags()).as(record.name()).isEmpty();
    }
    // To the end of the records: a neighbour at its limit must not be flagged after the fault is.
    found(trained.inTurn("gain:0.7", false, records("meloland", "later-*")), "gain:0.7", 25);
    // The filters of four channels differ between the training records, which must not blind the
    // rest.
    found(trained.inTurn("noise", false, records("meloland", "later-*")), "noise", 16);
  }

  @Test
  void aLowPassInTheTrainingRecordsAloneIsNoNoiseInTheOthers() {
    // The first four channels of these three were published with a lower corner.
    Trained trained = Trained.on(records("meloland", "*-{20081120,20091230b,20100707}.csv"));
    for (Recording record : records("meloland", "*-{20091230a,20100404,20100522,20160610}.csv")) {
      assertThat(trained.trial(record).untouched().falseFlags()).as(record.name()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"train-20091230b.csv", "later-20100707.csv"})
  void slowNoiseThatTheOneDayOfTrainingLackedIsNoDrift(String day) {
    Trained trained = Trained.on(records("meloland", day));
    for (Recording record : records("meloland", "*-{20081120,20100522,20100707,20160610}.csv")) {
      assertThat(trained.check(Trained.whole(record)).flags.values())
          .as(record.name())
          .noneMatch(fault -> fault.kind() == FaultKind.DRIFT);
    }
  }

  @Test
  void aLaterDayInAnotherUnitRaisesNothing() {
    Trained trained = Trained.on(records("meloland", "train-*"));
    Window record = Trained.whole(records("meloland", "later-20160610.csv")[0]);
    for (int s = 0; s < record.sensors(); s++) {
      record = Plant.from(0, record, s, (v, since) -> 100 * v);
    }
    assertThat(trained.check(record).flags).isEmpty();
  }

  @Test
  void everySensorOfPainterStreetIsFlaggedAloneIfItRunsASecondLate() {
    Trained trained = painter("train-*");
    Recording[] later = records("painter", "later-*");
    for (int s = 0; s < trained.model().sensors().size(); s++) {
      Window record = Trained.whole(later[s % later.length]);
      double[] values = record.channel(s);
      assertThat(
              trained.check(
                      Plant.from(
                          0,
                          record,
                          s,
                          (v, t) -> values[Math.floorMod((int) t - 100, values.length)]))
                  .flags)
          .containsOnlyKeys(trained.model().sensors().get(s));
    }
  }

  @Test
  void aNoiseFloorThatRoseButIsFarBelowTheMotionIsNoFault() {
    // That of ch09 is five times as high as in training, and under a hundredth of the signal.
    Trained trained = painter("train-{20131011,20141019}-*");
    assertThat(trained.check(Trained.whole(records("painter", "later-nc73943821.csv")[0])).flags)
        .isEmpty();
  }

  @Test
  void theCrowleyBridgeWithItsFewWitnessesRaisesNothing() {
    assertThat(
            Trained.on(records("crowley", "train-*"))
                .trial(records("crowley", "later-*"))
                .untouched()
                .falseFlags())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"subframe, 18", "turbine-tower, 8"})
  void movedModesChangeNoVerdict(String folder, int sensors) {
    Recording all = records(folder, "*.csv")[0];
    Window whole = Trained.whole(all).select(IntStream.range(0, sensors).toArray());
    List<String> names = all.sensors().subList(0, sensors);
    Trained trained = Trained.on(Recording.of(folder, names, whole.slice(0, whole.length() / 2)));
    for (double factor : new double[] {0.88, 0.95, 1.07, 1.12}) {
      Window moved = Trained.stretched(whole.slice(whole.length() / 2, whole.length()), factor);
      Trained.Checked checked = trained.check(moved);
      assertThat(checked.faultyBeforeHold + checked.unknown + checked.misfits)
          .as("%s", factor)
          .isZero();
      for (String fault : List.of("gain:0.7", "noise")) {
        found(
            trained.inTurn(fault, false, Recording.of(folder, names, moved)),
            fault + " at " + factor,
            sensors);
      }
    }
  }

  private static void found(Turns turns, String fault, int least) {
    assertThat(turns.found().count())
        .as("%s, missed %s", fault, turns.missed())
        .isGreaterThanOrEqualTo(least);
    assertThat(turns.blamed()).as(fault).isEmpty();
  }

  /** Its records differ in rate, so they train at the lowest. */
  private static Trained painter(String pattern) {
    return Trained.on(
        Stream.of(records("painter", pattern))
            .map(record -> Resampler.resample(record, 100))
            .toArray(Recording[]::new));
  }

  private static Recording[] records(String folder, String pattern) {
    List<Path> files = new ArrayList<>();
    try (java.nio.file.DirectoryStream<Path> found =
        Files.newDirectoryStream(Needs.data(folder), pattern)) {
      found.forEach(files::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files.stream()
        .sorted()
        .map(file -> Services.load(RecordingReader.class).open(file, Map.of(), warning -> {}))
        .toArray(Recording[]::new);
  }
}
