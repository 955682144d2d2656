package org.sensorsieve.recordings.tdms;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.recordings.input.NumberType;
import org.sensorsieve.recordings.time.Epochs;

/** A TDMS type of a fixed size. Only numbers, flags and times are read. */
record TdmsType(Kind kind, NumberType number, int bytes) {
  static final int STRING = 0x20;

  /** Extended precision, with and without a unit: 10 bytes, which some systems pad to 16. */
  static final Set<Integer> EXTENDED = Set.of(0x0b, 0x1b);

  private static final List<NumberType> BY_CODE =
      List.of(
          NumberType.I8,
          NumberType.I16,
          NumberType.I32,
          NumberType.I64,
          NumberType.U8,
          NumberType.U16,
          NumberType.U32,
          NumberType.U64,
          NumberType.F32,
          NumberType.F64);
  private static final List<NumberType> DAQMX =
      List.of(
          NumberType.U8,
          NumberType.I8,
          NumberType.U16,
          NumberType.I16,
          NumberType.U32,
          NumberType.I32,
          NumberType.U64,
          NumberType.I64,
          NumberType.F32,
          NumberType.F64);

  enum Kind {
    NUMBER,
    FLAG,
    TIME,
    OTHER
  }

  static Optional<TdmsType> of(int code, int extendedBytes) {
    return Optional.ofNullable(
        switch (code) {
          case 0 -> other(0);
          case 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 -> of(BY_CODE.get(code - 1));
          case 0x19 -> of(NumberType.F32);
          case 0x1a -> of(NumberType.F64);
          case 0x21 -> new TdmsType(Kind.FLAG, NumberType.U8, 1);
          case 0x44 -> new TdmsType(Kind.TIME, NumberType.U64, 16);
          case 0x08000c -> other(8);
          case 0x10000d -> other(16);
          default -> EXTENDED.contains(code) ? other(extendedBytes) : null;
        });
  }

  static Optional<TdmsType> ofDaqmx(int code) {
    return code >= 0 && code < DAQMX.size() ? Optional.of(of(DAQMX.get(code))) : Optional.empty();
  }

  private static TdmsType of(NumberType number) {
    return new TdmsType(Kind.NUMBER, number, number.bytes());
  }

  private static TdmsType other(int bytes) {
    return new TdmsType(Kind.OTHER, NumberType.U8, bytes);
  }

  /** A time is read as seconds since 1970. */
  double get(ByteBuffer buffer, int at) {
    return switch (kind) {
      case NUMBER, FLAG -> number.get(buffer, at);
      case TIME -> {
        int fraction = buffer.order().equals(ByteOrder.LITTLE_ENDIAN) ? 0 : 8;
        yield buffer.getLong(at + 8 - fraction)
            + Epochs.LABVIEW
            + number.get(buffer, at + fraction) * 0x1p-64;
      }
      case OTHER -> Double.NaN;
    };
  }
}
