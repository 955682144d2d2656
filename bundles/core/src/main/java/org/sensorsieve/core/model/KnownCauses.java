package org.sensorsieve.core.model;

import java.util.List;
import org.sensorsieve.core.data.ModelKind;

/** The inputs of a slow model: they are read like its sensors, and get no verdict. */
public final class KnownCauses {
  private KnownCauses() {}

  /** Their names in one group. */
  public static List<String> of(Model group) {
    return group.zones().stream()
        .filter(zone -> group.kind() == ModelKind.SLOW)
        .flatMap(zone -> zone.sensors().stream().skip(zone.sensors().size() - zone.inputs()))
        .distinct()
        .map(group.sensors()::get)
        .toList();
  }
}
