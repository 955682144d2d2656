package org.sensorsieve.recordings.tdms;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.Input;

/** A channel's chain of NI scales, from stored values to engineering units. */
record TdmsScale(Input input, String path, Map<String, Object> properties) {
  private static final int RAW_INPUT = -1;
  private static final int MOST = 16;
  private static final Pattern TYPE = Pattern.compile("NI_Scale\\[(\\d{1,3})\\]_Scale_Type");

  /** Whether the properties give a scale, or say that none is needed. */
  static boolean isStated(Map<String, Object> properties) {
    return isScaled(properties) || properties.keySet().stream().anyMatch(TYPE.asMatchPredicate());
  }

  private static boolean isScaled(Map<String, Object> properties) {
    return "scaled".equals(properties.get("NI_Scaling_Status"));
  }

  DoubleUnaryOperator operator() {
    int highest =
        properties.keySet().stream()
            .map(TYPE::matcher)
            .filter(Matcher::matches)
            .mapToInt(type -> Integer.parseInt(type.group(1)))
            .max()
            .orElse(RAW_INPUT);
    return isScaled(properties)
        ? DoubleUnaryOperator.identity()
        : scale((int) number("NI_Number_Of_Scales", highest + 1) - 1, 0);
  }

  private DoubleUnaryOperator scale(int index, int depth) {
    String prefix = "NI_Scale[" + index + "]_";
    Object type = properties.get(prefix + "Scale_Type");
    if (type == null) {
      return DoubleUnaryOperator.identity();
    }
    if (depth > MOST || !(type.equals("Linear") || type.equals("Polynomial"))) {
      throw input.error(
          "The channel "
              + Input.quote(path)
              + " holds raw counts with a "
              + Input.quote(type.toString())
              + " scale, which is not supported. Save it scaled, or leave it out with --sensors.");
    }
    double[] coefficients =
        type.equals("Linear")
            ? new double[] {
              number(prefix + "Linear_Y_Intercept", 0), number(prefix + "Linear_Slope", 1)
            }
            : IntStream.range(
                    0, (int) Math.min(MOST, number(prefix + "Polynomial_Coefficients_Size", MOST)))
                .mapToDouble(i -> number(prefix + "Polynomial_Coefficients[" + i + "]", 0))
                .toArray();
    return scale((int) (long) number(prefix + type + "_Input_Source", RAW_INPUT), depth + 1)
        .andThen(
            x -> {
              double sum = 0;
              for (int i = coefficients.length - 1; i >= 0; i--) {
                sum = sum * x + coefficients[i];
              }
              return sum;
            });
  }

  private double number(String property, double otherwise) {
    return properties.get(property) instanceof Double value ? value : otherwise;
  }
}
