package org.sensorsieve.diagnosis.weigh;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.signal.Samples;

/**
 * How much further the trusted sensors' gains scatter in a window than their errors allow. Where
 * loads of a new sort bend the structure in new shapes, every prediction is off, and the largest
 * miss is no fault.
 */
public record Dispersion(double factor) {
  /** The median of fewer says too little. */
  private static final int FEWEST = 5;

  /** The median of honest errors is 0.67; chance and the echo of a slight fault take it to this. */
  private static final double USUAL = 0.9;

  public static Dispersion of(List<Symptoms> trusted) {
    double[] sizes =
        trusted.stream()
            .flatMap(seen -> seen.of(Symptom.GAIN).stream())
            .mapToDouble(gain -> Math.abs(gain.value()) / gain.error())
            .toArray();
    return new Dispersion(sizes.length < FEWEST ? 1 : Math.max(1, Samples.median(sizes) / USUAL));
  }

  public Symptoms widen(Symptoms seen) {
    if (factor == 1) {
      return seen;
    }

    Map<Symptom, Reading> readings = new HashMap<>(seen.readings());
    readings.computeIfPresent(Symptom.GAIN, (gain, reading) -> reading.widened(factor));
    return new Symptoms(readings, seen.variance());
  }
}
