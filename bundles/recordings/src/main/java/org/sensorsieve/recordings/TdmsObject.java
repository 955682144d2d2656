package org.sensorsieve.recordings;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A channel, a group or the root of a TDMS file, as far as one pass has read it. */
final class TdmsObject {
  private static final int RAW_INPUT = -1;
  private static final int MOST_SCALES = 16;

  final String path;

  /** The properties that bear on reading: each a Double or a String. */
  final Map<String, Object> properties = new HashMap<>();

  /** How its values lie in a chunk; kept for segments that say "as before". */
  @Nullable Layout layout;

  boolean inSegment;
  long samples;

  /**
   * The values of one channel in one chunk.
   *
   * @param type empty for text
   * @param stride for DAQmx data, the bytes of a row of the shared buffer; otherwise 0
   * @param offset for DAQmx data, the channel's place in that row
   */
  record Layout(Optional<TdmsType> type, long count, long bytes, int stride, int offset) {}

  TdmsObject(String path) {
    this.path = path;
  }

  /** The group and the channel of a path such as /'group'/'channel'. */
  List<String> parts() {
    if (path.length() < 3) {
      return List.of();
    }
    return Stream.of(path.substring(2, path.length() - 1).split("'/'", 2))
        .map(part -> ColumnNames.tidy(part.replace("''", "'")))
        .toList();
  }

  Optional<TdmsType> type() {
    return layout == null ? Optional.empty() : layout.type();
  }

  double number(String property, double otherwise) {
    return properties.get(property) instanceof Double value ? value : otherwise;
  }

  /** From the stored values to engineering units, through the chain of NI scales. */
  DoubleUnaryOperator scaling(Input input) {
    int scales = (int) number("NI_Number_Of_Scales", 0);
    return scales <= 0 || "scaled".equals(properties.get("NI_Scaling_Status"))
        ? DoubleUnaryOperator.identity()
        : scale(input, scales - 1, 0);
  }

  private DoubleUnaryOperator scale(Input input, int index, int depth) {
    String prefix = "NI_Scale[" + index + "]_";
    Object type = properties.get(prefix + "Scale_Type");
    if (index == RAW_INPUT || type == null) {
      return DoubleUnaryOperator.identity();
    }
    double[] coefficients;
    if (type.equals("Linear")) {
      coefficients =
          new double[] {
            number(prefix + "Linear_Y_Intercept", 0), number(prefix + "Linear_Slope", 1)
          };
    } else {
      coefficients =
          new double
              [(int)
                  Math.max(
                      0,
                      Math.min(MOST_SCALES, number(prefix + "Polynomial_Coefficients_Size", 4)))];
      Arrays.setAll(coefficients, i -> number(prefix + "Polynomial_Coefficients[" + i + "]", 0));
    }
    if (depth > MOST_SCALES || !(type.equals("Linear") || type.equals("Polynomial"))) {
      throw input.error(
          "The channel "
              + Input.quote(path)
              + " holds raw counts with a "
              + Input.quote(type.toString())
              + " scale, which is not supported. Save it scaled, or leave it out with --sensors.");
    }
    int source = (int) (long) number(prefix + type + "_Input_Source", RAW_INPUT);
    return scale(input, source, depth + 1)
        .andThen(
            x -> {
              double sum = 0;
              for (int i = coefficients.length - 1; i >= 0; i--) {
                sum = sum * x + coefficients[i];
              }
              return sum;
            });
  }
}
