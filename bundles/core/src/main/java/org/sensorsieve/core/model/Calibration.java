package org.sensorsieve.core.model;

import java.util.List;

/**
 * What the group test works out from a zone's systems and held-out data, kept so that it need not
 * do so at each start. Only the group test knows what the numbers mean, and it gets the same
 * results without them. Nobody writes to the arrays.
 *
 * @param version that of the calculation; a release with another passes the numbers over
 */
public record Calibration(
    int version, List<double[]> spectra, List<double[]> modes, List<double[]> errors) {

  public static final Calibration NONE = new Calibration(0, List.of(), List.of(), List.of());

  /** The most room that the calibrations of a model may take. A large network keeps none. */
  public static final long MOST_BYTES = 16 << 20;

  public Calibration {
    spectra = List.copyOf(spectra);
    modes = List.copyOf(modes);
    errors = List.copyOf(errors);
  }
}
