package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.Round.Examined;

/**
 * Names the fault of each convicted sensor, and sees whether together they point to the structure
 * instead.
 */
final class Convictions {
  // A slight disagreement that fits no kind of fault is more often the model's error than the
  // sensor's.
  private static final double LEAST_UNNAMED_SCORE = 1.5;
  private static final int MOST_UNNAMED = 2;
  private static final double CORROBORATION = 0.5;

  private final IntFunction<String> names;
  private final Map<Integer, Signature> signatures = new TreeMap<>();
  private final Map<Integer, Verdict> verdicts = new HashMap<>();
  private final Map<Integer, double[]> differences = new TreeMap<>();
  private final Map<Integer, Observation.Band> unnamed = new TreeMap<>();

  Convictions(
      Map<Integer, Examined> convicted,
      Function<Look, int[]> witnesses,
      IntFunction<String> names) {
    this.names = names;
    convicted.forEach(
        (channel, examined) -> {
          int[] trusted = witnesses.apply(examined.look());
          if (trusted.length > 0) {
            name(channel, examined, examined.look().observation().compare(trusted, channel));
          }
        });
  }

  Map<Integer, Signature> signatures() {
    return signatures;
  }

  Map<Integer, Verdict> verdicts() {
    return verdicts;
  }

  /** Why the convictions look like motion that the model does not know, if they do. */
  Optional<String> structural() {

    if (unnamed.size() > MOST_UNNAMED) {
      return Optional.of(
          unnamed.size() + " sensors disagree with the others in ways that fit no sensor fault.");
    }
    for (Map.Entry<Integer, Observation.Band> sensor : unnamed.entrySet()) {
      double[] own = Objects.requireNonNull(differences.get(sensor.getKey()));
      for (Map.Entry<Integer, double[]> other : differences.entrySet()) {
        if (!other.getKey().equals(sensor.getKey())
            && coherence(own, other.getValue(), sensor.getValue()) > CORROBORATION) {
          return Optional.of(
              names.apply(sensor.getKey())
                  + " and "
                  + names.apply(other.getKey())
                  + " both see motion that the model does not know.");
        }
      }
    }
    return Optional.empty();
  }

  /** The size of the correlation of two signals within a band, whatever the phase between them. */
  private static double coherence(double[] x, double[] y, Observation.Band band) {
    int length = Integer.highestOneBit(Math.min(x.length, y.length));
    double[][] a = spectrum(x, length);
    double[][] b = spectrum(y, length);
    double re = 0;
    double im = 0;
    double powerA = 0;
    double powerB = 0;
    for (int f = Math.max(2, (int) (band.lowest() * length)); f < band.highest() * length; f++) {
      re += a[0][f] * b[0][f] + a[1][f] * b[1][f];
      im += a[1][f] * b[0][f] - a[0][f] * b[1][f];
      powerA += a[0][f] * a[0][f] + a[1][f] * a[1][f];
      powerB += b[0][f] * b[0][f] + b[1][f] * b[1][f];
    }
    return Math.hypot(re, im) / Math.sqrt(powerA * powerB);
  }

  private static double[][] spectrum(double[] values, int length) {
    double mean = Samples.mean(values);
    double[][] parts = new double[2][length];
    Arrays.setAll(parts[0], t -> (values[t] - mean) * Math.sin(Math.PI * (t + 0.5) / length));
    new Fft(length).forward(parts[0], parts[1]);
    return parts;
  }

  private void name(int channel, Examined examined, Observation.Comparison comparison) {
    Window window = comparison.signals();
    double[] readings = window.channel(0);
    double[] expected = window.channel(1);
    double healthy = comparison.uncertainty();
    Signature signature =
        Signature.of(
            new Residual(readings, expected, healthy, examined.evidence().band()),
            healthy,
            examined.evidence().band());
    double score = examined.evidence().scores().getOrDefault(channel, 0.0);
    // One that seems to run ahead, and not cleanly, more likely has a neighbour that runs behind.
    boolean ahead =
        signature.kind() == FaultKind.LAG && signature.size() < 0 && !signature.sensorOnly();
    boolean slight = signature.kind() == FaultKind.OTHER && score < LEAST_UNNAMED_SCORE;
    Status status = ahead || slight ? Status.SUSPECT : Status.FAULTY;
    Fault fault = new Fault(signature.kind(), signature.size(), window.time(signature.onset()));
    signatures.put(channel, signature);
    verdicts.put(
        channel,
        new Verdict(
            names.apply(channel),
            status,
            Verdicts.probability(score),
            Optional.of(fault),
            signature.evidence()));
    if (!signature.sensorOnly()) {
      differences.put(channel, Residual.difference(readings, expected));
    }
    if (signature.kind() == FaultKind.OTHER) {
      unnamed.put(channel, examined.evidence().band());
    }
  }
}
