package org.sensorsieve.mqtt;

import com.google.protobuf.InvalidProtocolBufferException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertySet;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertyValue;

/** The values in Sparkplug B's payloads. */
final class SparkplugMetrics {
  private static final int GOOD_QUALITY = 192;

  private SparkplugMetrics() {}

  static Payload parse(byte[] bytes) {
    try {
      Payload payload = Payload.parseFrom(bytes);
      if (payload.getUuid().equals("SPBV1.0_COMPRESSED")) {
        throw new BadPayload("it is compressed. Turn that off in the node");
      }
      return payload;
    } catch (InvalidProtocolBufferException e) {
      throw new BadPayload("it is no Sparkplug B payload");
    }
  }

  static byte[] rebirthRequest() {
    return Payload.newBuilder()
        .setTimestamp(System.currentTimeMillis())
        .addMetrics(
            Metric.newBuilder()
                .setName("Node Control/Rebirth")
                .setDatatype(DataType.Boolean.getNumber())
                .setBooleanValue(true))
        .build()
        .toByteArray();
  }

  /** The number that pairs a node's death with its birth. */
  static OptionalLong session(Payload payload) {
    return payload.getMetricsList().stream()
        .filter(metric -> metric.getName().equals("bdSeq"))
        .mapToLong(SparkplugMetrics::whole)
        .findFirst();
  }

  /** Empty unless it is a number or an array of numbers. Data need not repeat its birth's type. */
  static Optional<DataType> type(Metric metric) {
    if (!metric.hasDatatype()) {
      return switch (metric.getValueCase()) {
        case FLOAT_VALUE -> Optional.of(DataType.Float);
        case DOUBLE_VALUE -> Optional.of(DataType.Double);
        case BOOLEAN_VALUE -> Optional.of(DataType.Boolean);
        default -> Optional.empty();
      };
    }
    return Optional.ofNullable(DataType.forNumber(metric.getDatatype()))
        .filter(
            type ->
                switch (type) {
                  case Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64 -> true;
                  case Float, Double, Boolean -> true;
                  default -> width(type) > 0;
                });
  }

  static SampleBlock reading(Metric metric, DataType type, Payload payload) {
    long millis = metric.hasTimestamp() ? metric.getTimestamp() : payload.getTimestamp();
    long nanos =
        millis == 0 ? SampleBlock.now() : PlainPayload.fromMillis(BigDecimal.valueOf(millis));
    double[] values = width(type) > 0 ? array(metric, type) : new double[] {value(metric, type)};
    boolean bad = badBecause(metric).isPresent();
    Arrays.setAll(values, i -> bad || !Double.isFinite(values[i]) ? Double.NaN : values[i]);
    String unit =
        property(metric, "engUnit")
            .map(PropertyValue::getStringValue)
            .filter(text -> text.length() <= SampleBlock.LONGEST_UNIT)
            .orElse("");
    return new SampleBlock(nanos, values, OptionalDouble.empty(), unit);
  }

  static Optional<String> badBecause(Metric metric) {
    if (metric.getIsNull()) {
      return Optional.of("Its Sparkplug metric is null");
    }
    return property(metric, "Quality")
        .filter(quality -> quality.hasIntValue() && quality.getIntValue() != GOOD_QUALITY)
        .map(quality -> "Its Sparkplug metric has the quality " + quality.getIntValue());
  }

  private static Optional<PropertyValue> property(Metric metric, String key) {
    PropertySet properties = metric.getProperties();
    int place = properties.getKeysList().indexOf(key);
    return place >= 0 && place < properties.getValuesCount()
        ? Optional.of(properties.getValues(place))
        : Optional.empty();
  }

  private static double value(Metric metric, DataType type) {
    return switch (metric.getValueCase()) {
      case FLOAT_VALUE -> metric.getFloatValue();
      case DOUBLE_VALUE -> metric.getDoubleValue();
      case BOOLEAN_VALUE -> metric.getBooleanValue() ? 1 : 0;
      case INT_VALUE, LONG_VALUE -> signed(whole(metric), type);
      default -> Double.NaN;
    };
  }

  private static long whole(Metric metric) {
    return metric.hasIntValue()
        ? Integer.toUnsignedLong(metric.getIntValue())
        : metric.getLongValue();
  }

  /** The fields are unsigned, and hold a negative number in two's complement. */
  private static double signed(long bits, DataType type) {
    return switch (type) {
      case Int8 -> (byte) bits;
      case Int16 -> (short) bits;
      case Int32 -> (int) bits;
      case Int64 -> (double) bits;
      default -> bits < 0 ? (double) bits + 0x1p64 : (double) bits;
    };
  }

  /** The bytes of an element of an array; 0 for any other type. */
  private static int width(DataType type) {
    return switch (type) {
      case Int16Array, UInt16Array -> 2;
      case Int32Array, UInt32Array, FloatArray -> 4;
      case DoubleArray -> 8;
      default -> 0;
    };
  }

  private static double[] array(Metric metric, DataType type) {
    ByteBuffer bytes = metric.getBytesValue().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.remaining() % width(type) != 0) {
      throw new BadPayload("an array of it ends within an element");
    }
    double[] values = new double[bytes.remaining() / width(type)];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (type) {
            case Int16Array -> bytes.getShort();
            case UInt16Array -> Short.toUnsignedInt(bytes.getShort());
            case Int32Array -> bytes.getInt();
            case UInt32Array -> (double) Integer.toUnsignedLong(bytes.getInt());
            case FloatArray -> bytes.getFloat();
            default -> bytes.getDouble();
          };
    }
    return values;
  }
}
