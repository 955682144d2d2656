package org.sensorsieve.diagnosis.screen;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * What the screen knows of a sensor from training, in the sensor's unit.
 *
 * @param level its mean
 * @param scale its typical standard deviation
 * @param quantum the smallest change between two samples
 * @param longestRun the most samples in a row with one value
 * @param clipped the largest share of a window that lay on one extreme
 */
public record TrainedShape(
    double level, double scale, double quantum, int longestRun, double clipped) {
  public static List<TrainedShape> of(Model model) {
    Map<Integer, TrainedShape> usualShapes = new TreeMap<>();
    for (Zone zone : model.zones()) {
      List<Window> stretches =
          zone.folds().stream().flatMap(fold -> fold.heldOut().stream()).toList();
      for (int c = 0; c < zone.sensors().size(); c++) {
        int channel = c;
        usualShapes.computeIfAbsent(
            zone.sensors().get(c), sensor -> of(stretches, channel, model.scales().get(sensor)));
      }
    }
    // A tag that is in no zone is never screened.
    return IntStream.range(0, model.sensors().size())
        .mapToObj(s -> usualShapes.getOrDefault(s, new TrainedShape(Double.NaN, 1, 0, 0, 0)))
        .toList();
  }

  /** Of a replacement with another gain. */
  TrainedShape times(double gain) {
    return new TrainedShape(level, scale * gain, quantum, longestRun, clipped);
  }

  private static TrainedShape of(List<Window> stretches, int channel, double scale) {
    double sum = 0;
    long count = 0;
    double quantum = Double.POSITIVE_INFINITY;
    int run = 0;
    double clipped = 0;
    for (Window stretch : stretches) {
      SignalShape shape = new SignalShape(stretch.channel(channel));
      sum += shape.present == 0 ? 0 : shape.mean * shape.present;
      count += shape.present;
      quantum = Math.min(quantum, Samples.smallestStep(shape.values));
      run = Math.max(run, shape.longestRun);
      clipped = Math.max(clipped, (double) shape.atExtreme / stretch.length());
    }
    return new TrainedShape(sum / count * scale, scale, quantum * scale, run, clipped);
  }
}
