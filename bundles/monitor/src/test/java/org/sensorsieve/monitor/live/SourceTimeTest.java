package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.ModelKind;

/** Slow tags whose source has old data, a wrong clock or a new unit, with the real engine. */
class SourceTimeTest extends RealRig {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final int KNOWN = 720;

  private final double[][] values = Works.rows(2400);
  private final List<MonitorStatus> shown = new CopyOnWriteArrayList<>();
  private long step = 600 * SECOND;
  private long start;
  private int row;

  @BeforeEach
  void addTheSlowEngine() {
    host.engines().add("", Services.engine(ModelKind.SLOW));
    host.sinks().add(shown::add);
    tags.clear();
    tags.addAll(Works.SENSORS);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3600})
  void historyThatEndedLongAgoGivesAModelAndUnknownWithItsAgeUntilDataComes(int seconds) {
    step = seconds * SECOND;
    open(Duration.ofDays(60), "stale.seconds=10");
    tags.forEach(this::past);
    row = KNOWN - 1;
    live(1);
    awaitMoving(() -> monitor().models().size() == 1);
    awaitState(MonitorState.LINK_LOST, "60 days old");
    assertThat(sensor("T1").verdict().reason()).contains("60 days old");

    restart("model=", "stale.seconds=10");
    row = KNOWN - 1;
    live(1);
    await().until(() -> monitor().status().lastDiagnosis().isPresent());
    awaitMoving(() -> monitor().status().reason().contains("60 days old"));
    assertThat(shown.stream().flatMap(status -> status.sensors().stream()))
        .isNotEmpty()
        .allMatch(sensor -> sensor.verdict().status() == Status.UNKNOWN);

    // A clock that runs is only wrong.
    live(36);
    awaitAllOk();
  }

  @ParameterizedTest
  @CsvSource({"2000, 3", "2000, 40", "2100, 3", "2100, 40"})
  void valuesOfAnotherYearAreDroppedAndCountedAndTheCollectionStays(int year, int count) {
    open(Duration.ZERO, "history.days=0", "training.seconds=1200000");
    live(KNOWN);
    awaitMoving(() -> monitor().status().reason().contains("5 days of"));
    long wrong =
        TimeUnit.SECONDS.toNanos(Instant.parse(year + "-01-01T00:00:00Z").getEpochSecond());
    for (int i = 0; i < count * tags.size(); i++) {
      feed().sample(i % tags.size(), wrong + i / tags.size() * step, 20);
    }
    live(144);
    awaitMoving(() -> monitor().status().reason().contains("6 days of"));
    assertThat(monitor().counters()).containsEntry("samples_late", 6L * count);
    assertThat(monitor().warnings())
        .singleElement()
        .asString()
        .contains("dropped", year + "-01-01");
  }

  @Test
  void aTagThatFallsSilentAsTheClockIsSetBackIsUnknownAndIsNotJudgedOnItsOldValues() {
    step = SECOND;
    commission();
    start -= 600 * SECOND;
    mute.addAll(List.of("T2", "T5"));
    for (int window = 0; window < 8; window++) {
      live(12);
      awaitRow();
    }
    assertThat(Works.SENSORS.stream().map(this::status))
        .containsExactly(
            Status.OK, Status.UNKNOWN, Status.OK, Status.OK, Status.UNKNOWN, Status.OK);
    assertThat(events()).noneMatch(event -> event.endsWith("faulty"));
  }

  @Test
  void aHistoryThatComesLaterThanTheOthersIsWaitedFor() {
    open(Duration.ZERO);
    tags.stream().skip(1).forEach(this::past);
    awaitPasses();
    pass(20);
    awaitPasses();
    assertThat(monitor().status().reason()).contains("Reading the source's history");
    past("T1");
    awaitPasses();
    awaitMoving(() -> monitor().status().lastDiagnosis().isPresent());
    assertThat(monitor().models())
        .singleElement()
        .matches(version -> version.note().contains("6 slow sensors"));
  }

  @Test
  void aTagWhoseUnitChangesIsUnknownAndNoFaultAlsoAfterARestartUntilItIsRetrained() {
    commission();
    feed().unit(0, "°C");
    feed().unit(2, "degF");
    distort(values[2], row, x -> 1.8 * x + 32);
    live(60);
    awaitRow();
    restart("model=", "training.seconds=180000");
    feed().unit(2, "degF");
    live(360);
    awaitRow();
    assertThat(sensor("T3").verdict().reason()).contains("from degC to degF");
    assertThat(status("T3")).isEqualTo(Status.UNKNOWN);
    assertThat(status("T1")).isEqualTo(Status.OK);

    monitor().retrain("engineer");
    awaitMoving(() -> monitor().models().size() == 2);
    monitor().activate(2, "engineer");
    live(36);
    awaitAllOk();
    assertThat(events()).noneMatch(event -> event.endsWith("faulty"));
  }

  /** Starts a monitor whose source's known rows ended a while ago. */
  private void open(Duration ago, String... keys) {
    start =
        ChronoUnit.NANOS.between(
                Instant.EPOCH, Instant.now().minus(ago).truncatedTo(ChronoUnit.SECONDS))
            - (KNOWN - 1) * step;
    configure(
        Stream.concat(
                Stream.of("model=", "kind=slow", "training.seconds=" + 400 * step / SECOND),
                Arrays.stream(keys))
            .toArray(String[]::new));
    for (int tag = 0; tag < tags.size(); tag++) {
      feed().unit(tag, "degC");
      feed().askPast(tag);
    }
  }

  private void commission() {
    open(Duration.ZERO);
    tags.forEach(this::past);
    row = KNOWN;
    awaitMoving(() -> !monitor().models().isEmpty());
    awaitRow();
    awaitAllOk();
  }

  private void past(String tag) {
    int s = tags.indexOf(tag);
    feed()
        .past(
            s,
            LongStream.range(0, KNOWN).map(at -> start + at * step).toArray(),
            Arrays.copyOf(values[s], KNOWN));
  }

  private void live(int rows) {
    Feed feed = feed();
    for (int end = row + rows; row < end; row++) {
      for (int s = 0; s < tags.size(); s++) {
        if (!mute.contains(tags.get(s))) {
          feed.sample(s, start + row * step, values[s][row]);
        }
      }
    }
  }

  /** Waits until no whole window is left. A window that lacks a sensor waits for it a moment. */
  private void awaitRow() {
    Instant end = Instant.EPOCH.plusNanos(start + row * step);
    await()
        .untilAsserted(
            () -> {
              pass(0.005);
              assertThat(monitor().status().lastDiagnosis().orElse(Instant.EPOCH))
                  .isBetween(end.minusNanos(12 * step), end);
            });
  }

  private void awaitAllOk() {
    await()
        .untilAsserted(
            () ->
                assertThat(Works.SENSORS.stream().map(tag -> sensor(tag).verdict()))
                    .allMatch(verdict -> verdict.status() == Status.OK));
  }
}
