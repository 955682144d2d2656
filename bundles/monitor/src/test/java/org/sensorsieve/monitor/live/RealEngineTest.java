package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.bridge.Bridge;

class RealEngineTest extends RealRig {
  private static final int SENSOR = 4;
  private static final String NAME = BRIDGE.sensors().get(SENSOR);

  @Test
  void anOffsetThatBeganInAQuietHourOutlastsEveryChange() {
    double[][] data = healthy(24, 2);
    Arrays.stream(data).forEach(signal -> distort(signal, 0, x -> x / 10));
    double step = 4 * deviation(data[SENSOR]);
    distort(data[SENSOR], 5 * WINDOW / 2, x -> x + step);
    Arrays.fill(data[SENSOR], 6 * WINDOW, 7 * WINDOW, Double.NaN);
    configure();
    judge(data, 6);
    assertThat(status(NAME)).isEqualTo(Status.FAULTY);

    List<Runnable> changes =
        List.of(
            () -> judge(data, 1),
            this::restart,
            () -> configure("tests=48"),
            () -> monitor().activate(1, "engineer"));
    for (Runnable change : changes) {
      change.run();
      judge(data, 4);
      assertThat(activeAlarms()).containsExactly(alarm(NAME));
      assertThat(status(NAME)).isEqualTo(Status.FAULTY);
    }
  }

  @Test
  void aReplacedSensorIsOkAfterOneActionAndALaterFaultInItIsFound() {
    double[][] data = healthy(28, 3);
    distort(data[SENSOR], 2 * WINDOW, x -> -1.2 * x);
    distort(data[SENSOR], 22 * WINDOW, x -> 0.6 * x);
    configure();
    judge(data, 6);
    assertThat(status(NAME)).isEqualTo(Status.FAULTY);

    monitor().replaced(NAME, "technician");
    judge(data, 2);
    restart();
    judge(data, 14);
    assertThat(monitor().status().sensors())
        .allMatch(sensor -> sensor.verdict().status() == Status.OK);
    assertThat(activeAlarms()).isEmpty();
    assertThat(monitor().assurances().get(NAME).gain().orElseThrow().value())
        .isCloseTo(1, within(0.05));
    assertThat(monitor().detail(NAME).calibration().gain().get(0).time())
        .isBefore(monitor().detail(NAME).calibration().replacements().get(0));

    judge(data, 6);
    assertThat(activeAlarms()).containsExactly(alarm(NAME));
  }

  @Test
  void aChangedStructureThatIsCalledNormalTooEndsTheModelsAlarmUntilARollback() {
    Window changed =
        Bridge.builder().sensors(12).rate(100).damage(1, 0.5).build().start(4).next(40 * WINDOW);
    double[][] data =
        IntStream.range(0, changed.sensors()).mapToObj(changed::channel).toArray(double[][]::new);
    AlarmState.Id model = new AlarmState.Id(AlarmState.Subject.MODEL, "");
    configure("training.seconds=" + 12 * WINDOW / rate);
    judge(data, 8);
    assertThat(activeAlarms()).containsExactly(model);

    monitor().acceptAsNormal("engineer");
    replay(data, 20 * WINDOW, true);
    await().atMost(Duration.ofMinutes(2)).until(() -> monitor().retraining().isEmpty());
    assertThat(monitor().warnings()).isEmpty();
    judge(data, 8);
    assertThat(activeAlarms()).isEmpty();
    assertThat(monitor().structure().modes()).isNotEmpty();

    monitor().activate(1, "engineer");
    judge(data, 8);
    assertThat(activeAlarms()).containsExactly(model);
  }
}
