package org.sensorsieve.recordings.input;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;

/** The ways to store a number in bytes. All are read as doubles. */
public enum NumberType {
  I8(1),
  I16(2),
  I32(4),
  I64(8),
  U8(1),
  U16(2),
  U32(4),
  U64(8),
  F16(2),
  F32(4),
  F64(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  /** The type of a family, which is 'i', 'u' or 'f', and a size. */
  public static Optional<NumberType> of(char family, long bytes) {
    return Stream.of(values())
        .filter(
            type -> type.bytes == bytes && type.name().charAt(0) == Character.toUpperCase(family))
        .findAny();
  }

  public int bytes() {
    return bytes;
  }

  public boolean isWhole() {
    return compareTo(F16) < 0;
  }

  public double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case I8 -> buffer.get(at);
      case I16 -> buffer.getShort(at);
      case I32 -> buffer.getInt(at);
      case I64 -> (double) buffer.getLong(at);
      case U8 -> Byte.toUnsignedInt(buffer.get(at));
      case U16 -> Short.toUnsignedInt(buffer.getShort(at));
      case U32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case U64 -> buffer.getLong(at) + (buffer.getLong(at) < 0 ? 0x1p64 : 0);
      case F16 -> half(buffer.getShort(at));
      case F32 -> buffer.getFloat(at);
      case F64 -> buffer.getDouble(at);
    };
  }

  /** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0
            ? Math.scalb((double) fraction, -24)
            : Math.scalb(1024.0 + fraction, exponent - 25);
    return exponent == 0x1f ? Double.NaN : bits < 0 ? -size : size;
  }
}
