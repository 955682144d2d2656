package org.sensorsieve.kalman;

import java.util.List;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.model.TrainingReport.SensorFit;

/** The smallest faults that the test of a whole zone sees in a held-out window. */
final class Coverage {
  private static final double LEAST_FIT = 0.5;

  private final KalmanZone zone;
  private final CalibratedTest test;
  private final List<Frame> frames;
  private final double falseAlarmRate;

  Coverage(KalmanZone zone, double falseAlarmRate) {
    this.zone = zone;
    this.falseAlarmRate = falseAlarmRate;
    test = zone.calibrated(zone.sensors());
    frames = zone.reference().typical();
  }

  SensorFit of(int channel) {
    Parallel.checkInterrupt();
    double fit = Math.max(0, 1 - test.unexplained(channel));
    return new SensorFit(
        zone.name(channel),
        fit,
        smallest(Trial.GAIN, channel),
        smallest(Trial.NOISE, channel),
        smallest(Trial.DRIFT, channel),
        fit >= LEAST_FIT);
  }

  private double smallest(Trial trial, int channel) {
    return trial.smallest(
        size ->
            test.judge(trial.inject(frames, channel, size), falseAlarmRate)
                    .scores()
                    .getOrDefault(channel, 0.0)
                > 1);
  }
}
