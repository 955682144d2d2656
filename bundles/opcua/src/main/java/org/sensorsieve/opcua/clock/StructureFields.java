package org.sensorsieve.opcua.clock;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The numbers in a structure.
 *
 * @param numbers by the name of their field, with a dot between levels, in the structure's order
 */
public record StructureFields(Map<String, Double> numbers) {
  public StructureFields {
    numbers = Collections.unmodifiableMap(new LinkedHashMap<>(numbers));
  }

  /** The number of a field, or for empty text the only one; NaN if there is none. */
  public double number(String field) {
    return field.isEmpty() && numbers.size() == 1
        ? numbers.values().iterator().next()
        : numbers.getOrDefault(field, Double.NaN);
  }
}
