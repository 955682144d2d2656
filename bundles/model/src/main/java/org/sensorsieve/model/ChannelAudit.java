package org.sensorsieve.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.sort.Nature;

/** Finds the channels that carry nothing to learn from, and the scale of the others. */
final class ChannelAudit {
  private static final int BLOCK = 512;
  private static final int PROBES = 512;

  private final double[] scales;
  private final TreeMap<Integer, LeftOut> leftOut = new TreeMap<>();

  /** Given a rate, it also leaves out the tags that are no sensors. */
  ChannelAudit(
      List<String> names, List<StoredRows> stretches, double leastPresent, Optional<Double> rate) {
    scales = new double[names.size()];
    double[] present = new double[names.size()];
    Arrays.setAll(
        present,
        s ->
            stretches.stream()
                .mapToDouble(w -> Arrays.stream(w.channel(s)).filter(Double::isFinite).count())
                .sum());
    double usual = Samples.median(present);
    double[][] probes = new double[names.size()][];
    for (int s = 0; s < scales.length; s++) {
      scales[s] = measureScale(stretches, s);
      int channel = s;
      Optional<Nature> other = rate.flatMap(hertz -> otherNature(stretches, channel, hertz));
      if (present[s] == 0) {
        leftOut.put(s, new LeftOut(names.get(s), "empty"));
      } else if (present[s] < leastPresent * usual) {
        leftOut.put(
            s,
            new LeftOut(
                names.get(s),
                Math.round(100 - 100 * present[s] / usual) + "% of its samples are missing"));
      } else if (other.isPresent()) {
        leftOut.put(s, new LeftOut(names.get(s), other.get().words()));
      } else if (!(scales[s] > 0)) {
        leftOut.put(s, new LeftOut(names.get(s), "constant for half of the data or more"));
      } else {
        probes[s] = probe(stretches, s);
      }
    }
    findCopies(names, probes, stretches);
  }

  /** The first few, to end a message with. */
  static String inWords(List<LeftOut> leftOut) {
    return leftOut.stream()
        .limit(10)
        .map(out -> " " + out.sensor() + ": " + out.reason() + ".")
        .collect(Collectors.joining());
  }

  /** One block is enough to see that a sensor is one. */
  private static Optional<Nature> otherNature(
      List<StoredRows> stretches, int channel, double rate) {
    double[] first = stretches.get(0).channel(channel);
    return Nature.of(Arrays.copyOf(first, Math.min(first.length, 2 * BLOCK)), rate).sensor()
        ? Optional.empty()
        : Optional.of(
                Nature.of(
                    stretches.stream()
                        .flatMapToDouble(w -> Arrays.stream(w.channel(channel)))
                        .toArray(),
                    rate))
            .filter(nature -> !nature.sensor() && nature != Nature.CONSTANT);
  }

  int[] kept() {
    return IntStream.range(0, scales.length).filter(s -> !leftOut.containsKey(s)).toArray();
  }

  List<LeftOut> leftOut() {
    return List.copyOf(leftOut.values());
  }

  /** The typical standard deviation within a block, which neither a level nor an event sways. */
  double scale(int channel) {
    return scales[channel];
  }

  private static double measureScale(List<StoredRows> stretches, int channel) {
    DoubleStream.Builder deviations = DoubleStream.builder();
    for (StoredRows stretch : stretches) {
      double[] values =
          Arrays.stream(stretch.channel(channel))
              .map(v -> Double.isFinite(v) ? v : Double.NaN)
              .toArray();
      for (int from = 0; from < values.length; from += BLOCK) {
        int to = Math.min(values.length, from + BLOCK);
        double deviation = Samples.deviation(values, from, to);
        // Rounding leaves a constant block with a trace of its level.
        deviations.add(
            deviation <= 1e-12 * Math.abs(Samples.mean(values, from, to)) ? 0 : deviation);
      }
    }
    double[] sorted = deviations.build().filter(d -> !Double.isNaN(d)).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  /** Evenly spread samples with zero mean and unit variance. */
  private static double[] probe(List<StoredRows> stretches, int channel) {
    double[] probe = new double[PROBES];
    List<double[]> all = stretches.stream().map(stretch -> stretch.channel(channel)).toList();
    for (int k = 0; k < PROBES; k++) {
      double[] values = all.get(k % all.size());
      probe[k] = values[(int) ((long) k * values.length / PROBES)];
    }
    return standard(probe);
  }

  private static double[] standard(List<StoredRows> stretches, int channel) {
    return standard(
        stretches.stream().flatMapToDouble(w -> Arrays.stream(w.channel(channel))).toArray());
  }

  private static double[] standard(double[] values) {
    double mean = Samples.mean(values);
    double deviation = Samples.deviation(values);
    return Arrays.stream(values)
        .map(v -> Double.isFinite(v) ? (v - mean) / deviation : 0)
        .toArray();
  }

  private static boolean isCopy(double[] one, double[] other) {
    double product = IntStream.range(0, one.length).mapToDouble(k -> one[k] * other[k]).sum();
    return Math.abs(product) > (1 - 1e-9) * Math.sqrt(energy(one) * energy(other));
  }

  /**
   * A copy, in any unit, has nearly the same fourth moment: only neighbours in that order are
   * compared.
   */
  private void findCopies(List<String> names, double[][] probes, List<StoredRows> stretches) {
    double[] moments = new double[probes.length];
    for (int s : kept()) {
      moments[s] = Arrays.stream(probes[s]).map(v -> v * v * v * v).sum();
    }
    List<Integer> order =
        Arrays.stream(kept()).boxed().sorted(Comparator.comparingDouble(s -> moments[s])).toList();
    for (int i = 0; i < order.size(); i++) {
      for (int j = i + 1;
          j < order.size() && moments[order.get(j)] < moments[order.get(i)] * (1 + 1e-4);
          j++) {
        int first = Math.min(order.get(i), order.get(j));
        int second = Math.max(order.get(i), order.get(j));
        if (isCopy(probes[first], probes[second])
            && isCopy(standard(stretches, first), standard(stretches, second))) {
          leftOut.putIfAbsent(
              second, new LeftOut(names.get(second), "a duplicate of " + names.get(first)));
        }
      }
    }
  }

  private static double energy(double[] values) {
    return Arrays.stream(values).map(v -> v * v).sum();
  }
}
