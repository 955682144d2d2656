package org.sensorsieve.core.estimate;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Each channel's two highest crests in some windows, with the share by which it fell short there.
 * Only the highest reach a knee, and one alone may be a load right over the sensor. Immutable.
 */
public final class Crests {
  public static final Crests NONE = new Crests(new float[0]);

  /** The errors from which a crest falls short. */
  public static final int SHORT = 2;

  /** The crests that are kept of a channel. */
  private static final int KEPT = 2;

  /** A crest is its height, its shortfall and the error of that. */
  private static final int FIELDS = 3;

  private static final int STRIDE = KEPT * FIELDS;

  private final float[] values;

  private Crests(float[] values) {
    this.values = values;
  }

  /** From estimates by channel, whose unit is the height. */
  public static Crests of(int size, Map<Integer, List<SymptomEstimate>> estimates) {
    Crests crests = new Crests(new float[size * STRIDE]);
    estimates.forEach(
        (c, own) ->
            own.forEach(
                r -> crests.offer(c, (float) r.unit(), (float) r.value(), (float) r.error())));
    return crests;
  }

  /** The highest of both, which must be of different windows or channels. */
  public Crests plus(Crests other) {
    if (values.length < other.values.length) {
      return other;
    }
    Crests both = new Crests(values.clone());
    for (int k = 0; k < other.values.length; k += FIELDS) {
      both.offer(k / STRIDE, other.values[k], other.values[k + 1], other.values[k + 2]);
    }
    return both;
  }

  /** Those of some channels. */
  public Crests only(IntPredicate channels) {
    float[] kept = new float[values.length];
    for (int k = 0; k < kept.length; k++) {
      kept[k] = channels.test(k / STRIDE) ? values[k] : 0;
    }
    return new Crests(kept);
  }

  /**
   * The shortfall at the highest crest of each channel whose second falls short too, with the
   * significance of both.
   */
  Map<Integer, SymptomEstimate> shortfalls() {
    Map<Integer, SymptomEstimate> found = new HashMap<>();
    for (int k = 0; k < values.length; k += STRIDE) {
      double first = values[k + 1] / values[k + 2];
      double second = values[k + FIELDS + 1] / values[k + FIELDS + 2];
      if (first > SHORT && second > SHORT) {
        found.put(
            k / STRIDE,
            SymptomEstimate.of(
                values[k + 1], 0, values[k + 1] / Math.hypot(first, second), values[k]));
      }
    }
    return found;
  }

  public void write(DataOutput out) throws IOException {
    out.writeBoolean(values.length > 0);
    for (float value : values) {
      out.writeFloat(value);
    }
  }

  public static Crests read(DataInput in, int size) throws IOException {
    float[] values = new float[in.readBoolean() ? size * STRIDE : 0];
    for (int k = 0; k < values.length; k++) {
      values[k] = in.readFloat();
    }
    return new Crests(values);
  }

  private void offer(int channel, float height, float shortfall, float error) {
    for (int k = channel * STRIDE; k < (channel + 1) * STRIDE; k += FIELDS) {
      if (height > values[k]) {
        System.arraycopy(values, k, values, k + FIELDS, (channel + 1) * STRIDE - k - FIELDS);
        values[k] = height;
        values[k + 1] = shortfall;
        values[k + 2] = error;
        return;
      }
    }
  }
}
