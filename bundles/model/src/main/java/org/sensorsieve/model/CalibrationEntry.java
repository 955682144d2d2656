package org.sensorsieve.model;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.Zone;

/** The last entry of a model file, which may be absent: the calibration of each zone. */
final class CalibrationEntry {

  static final String NAME = "calibration.bin";

  /** What an array is taken to need beside its numbers. */
  private static final int ARRAY_BYTES = 24;

  private final DataInputStream in;

  /** A damaged count must not fill the heap. */
  private long room = 2 * Calibration.MOST_BYTES;

  private CalibrationEntry(DataInputStream in) {
    this.in = in;
  }

  static void write(List<Zone> zones, DataOutputStream out) throws IOException {
    for (Zone zone : zones) {
      Calibration calibration = zone.calibration();
      out.writeInt(calibration.version());
      write(out, calibration.spectra());
      write(out, calibration.modes());
      write(out, calibration.errors());
    }
  }

  private static void write(DataOutputStream out, List<double[]> arrays) throws IOException {
    out.writeInt(arrays.size());
    for (double[] array : arrays) {
      out.writeInt(array.length);
      ModelFile.writeNumbers(array, out);
    }
  }

  /** The zones with their calibrations. */
  static List<Zone> read(List<Zone> zones, DataInputStream in) throws IOException {
    CalibrationEntry entry = new CalibrationEntry(in);
    List<Zone> calibrated = new ArrayList<>();
    for (Zone zone : zones) {
      calibrated.add(
          zone.with(new Calibration(in.readInt(), entry.arrays(), entry.arrays(), entry.arrays())));
    }
    // Reaching an entry's end is what checks its CRC.
    if (in.read() >= 0) {
      throw new IOException(NAME + " is too long");
    }
    return calibrated;
  }

  private List<double[]> arrays() throws IOException {
    List<double[]> arrays = new ArrayList<>();
    for (int left = count(ARRAY_BYTES); left > 0; left--) {
      arrays.add(ModelFile.readNumbers(in, count(Double.BYTES)));
    }
    return arrays;
  }

  private int count(int bytesOfEach) throws IOException {
    int count = in.readInt();
    room -= (long) count * bytesOfEach;
    if (count < 0 || room < 0) {
      throw new IOException(NAME + " claims more numbers than it may hold");
    }
    return count;
  }
}
