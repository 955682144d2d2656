package org.sensorsieve.opcua.client;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.opcua.clock.StructureFields;

/**
 * What a tag holds.
 *
 * @param length of an array of numbers; 0 for a number, and for all else
 * @param flaw why it cannot be a sensor, or empty text
 * @param fields the names of a structure's numbers, if it has several
 */
record TagShape(int length, String flaw, List<String> fields) {
  static final TagShape NUMBER = new TagShape(0, "");

  TagShape(int length, String flaw) {
    this(length, flaw, List.of());
  }

  /** What a value shows; an absent one and an empty array show nothing. */
  static Optional<TagShape> ofValue(@Nullable Object value) {
    if (value instanceof Number) {
      return Optional.of(NUMBER);
    }
    if (value instanceof StructureFields structure) {
      List<String> names = List.copyOf(structure.numbers().keySet());
      return Optional.of(names.size() == 1 ? NUMBER : new TagShape(0, "", names));
    }
    if (value instanceof Number[] numbers) {
      return numbers.length == 0 ? Optional.empty() : Optional.of(new TagShape(numbers.length, ""));
    }
    return Optional.ofNullable(value).map(other -> new TagShape(0, describe(other)));
  }

  /** What a DataType attribute shows. An abstract type and a vendor's own show nothing. */
  static Optional<TagShape> ofType(@Nullable Object dataType) {
    if (!(dataType instanceof NodeId type)) {
      return Optional.empty();
    }
    if (List.of(NodeIds.Number, NodeIds.Integer, NodeIds.UInteger).contains(type)) {
      return Optional.of(NUMBER);
    }
    if (!OpcUaDataType.isBuiltin(type) || type.equals(NodeIds.BaseDataType)) {
      return Optional.empty();
    }
    Class<?> holder = Objects.requireNonNull(OpcUaDataType.getBackingClass(type));
    return Optional.of(
        Number.class.isAssignableFrom(holder) ? NUMBER : new TagShape(0, name(holder)));
  }

  private static String describe(Object value) {
    if (value instanceof Matrix) {
      return "an array of several dimensions";
    }
    Class<?> element = value.getClass().getComponentType();
    return element == null ? name(value.getClass()) : "an array, each " + name(element);
  }

  private static String name(Class<?> holder) {
    if (holder == String.class || holder == LocalizedText.class) {
      return "text";
    }
    return ExtensionObject.class.isAssignableFrom(holder)
        ? "a structure with no number that its server describes"
        : "a " + holder.getSimpleName();
  }

  boolean usable() {
    return flaw.isEmpty();
  }
}
