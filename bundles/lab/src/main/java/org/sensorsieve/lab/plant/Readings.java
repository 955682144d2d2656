package org.sensorsieve.lab.plant;

import java.util.Arrays;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.sensorsieve.core.data.Window;

/** Samples as OPC UA values. A missing one has a bad status, or in an array is NaN. */
final class Readings {
  private static final StatusCode MISSING = new StatusCode(StatusCodes.Bad_SensorFailure);

  private Readings() {}

  static DataValue scalar(double value, DateTime time) {
    return Double.isNaN(value)
        ? new DataValue(Variant.NULL_VALUE, MISSING, time, time)
        : new DataValue(Variant.ofDouble(value), StatusCode.GOOD, time, time);
  }

  static DataValue block(Window chunk, int sensor) {
    Double[] values = new Double[chunk.length()];
    Arrays.setAll(values, t -> chunk.value(sensor, t));
    DateTime time = new DateTime(chunk.start());
    return new DataValue(new Variant(values), StatusCode.GOOD, time, time);
  }
}
