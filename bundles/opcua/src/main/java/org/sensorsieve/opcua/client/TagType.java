package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned;

/** The types of tag that a flag or a heartbeat can be written to. */
enum TagType {
  BOOLEAN(NodeIds.Boolean, 2, number -> number != 0),
  SBYTE(NodeIds.SByte, 128, number -> (byte) number),
  BYTE(NodeIds.Byte, 256, Unsigned::ubyte),
  INT16(NodeIds.Int16, 32_768, number -> (short) number),
  UINT16(NodeIds.UInt16, 32_768, Unsigned::ushort),
  INT32(NodeIds.Int32, 32_768, number -> number),
  UINT32(NodeIds.UInt32, 32_768, Unsigned::uint),
  INT64(NodeIds.Int64, 32_768, number -> (long) number),
  UINT64(NodeIds.UInt64, 32_768, number -> ulong(number)),
  FLOAT(NodeIds.Float, 32_768, number -> (float) number),
  DOUBLE(NodeIds.Double, 32_768, number -> (double) number);

  @SuppressWarnings("ImmutableEnumChecker")
  private final NodeId id;

  private final int cycle;

  @SuppressWarnings("ImmutableEnumChecker")
  private final IntFunction<Object> convert;

  TagType(NodeId id, int cycle, IntFunction<Object> convert) {
    this.id = id;
    this.cycle = cycle;
    this.convert = convert;
  }

  /** The type of a tag, from its DataType or, where that is abstract or a subtype, its value. */
  static Optional<TagType> of(DataValue dataType, DataValue value) {
    Object present = value.value().value();
    if (present != null && present.getClass().isArray()) {
      return Optional.empty();
    }
    return Arrays.stream(values())
        .filter(
            type ->
                type.id.equals(dataType.value().value())
                    || type.convert.apply(0).getClass().isInstance(present))
        .findFirst();
  }

  /** The number in this type, wrapped around where it does not fit. */
  Variant variant(long number) {
    return new Variant(convert.apply((int) (number % cycle)));
  }
}
