package org.sensorsieve.recordings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;

/** The TDMS types of a fixed size, which are all read as doubles. */
enum TdmsType {
  I8(1),
  I16(2),
  I32(4),
  I64(8),
  U8(1),
  U16(2),
  U32(4),
  U64(8),
  F32(4),
  F64(8),
  /** Read as seconds since 1970. */
  TIME(16),
  BOOLEAN(1),
  COMPLEX_F32(8),
  COMPLEX_F64(16);

  private static final List<TdmsType> DAQMX =
      List.of(U8, I8, U16, I16, U32, I32, U64, I64, F32, F64);
  private static final long SECONDS_1904_TO_1970 = 2_082_844_800L;

  private final int bytes;

  TdmsType(int bytes) {
    this.bytes = bytes;
  }

  static Optional<TdmsType> of(int code) {
    return switch (code) {
      case 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 -> Optional.of(values()[code - 1]);
      case 0x19 -> Optional.of(F32);
      case 0x1a -> Optional.of(F64);
      case 0x21 -> Optional.of(BOOLEAN);
      case 0x44 -> Optional.of(TIME);
      case 0x08000c -> Optional.of(COMPLEX_F32);
      case 0x10000d -> Optional.of(COMPLEX_F64);
      default -> Optional.empty();
    };
  }

  static Optional<TdmsType> ofDaqmx(int code) {
    return code >= 0 && code < DAQMX.size() ? Optional.of(DAQMX.get(code)) : Optional.empty();
  }

  int bytes() {
    return bytes;
  }

  boolean isReading() {
    return compareTo(F64) <= 0;
  }

  double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case I8, BOOLEAN -> buffer.get(at);
      case I16 -> buffer.getShort(at);
      case I32 -> buffer.getInt(at);
      case I64 -> (double) buffer.getLong(at);
      case U8 -> Byte.toUnsignedInt(buffer.get(at));
      case U16 -> Short.toUnsignedInt(buffer.getShort(at));
      case U32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case U64 -> unsigned(buffer.getLong(at));
      case F32 -> buffer.getFloat(at);
      case F64 -> buffer.getDouble(at);
      case TIME -> {
        int fraction = buffer.order().equals(ByteOrder.LITTLE_ENDIAN) ? 0 : 8;
        long seconds = buffer.getLong(at + 8 - fraction) - SECONDS_1904_TO_1970;
        yield seconds + unsigned(buffer.getLong(at + fraction)) * 0x1p-64;
      }
      case COMPLEX_F32, COMPLEX_F64 -> Double.NaN;
    };
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : bits + 0x1p64;
  }
}
