package org.sensorsieve.monitor.route;

import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Model;

/**
 * What the active model and the keys say of where tags go.
 *
 * @param groups the groups of the active model
 * @param kind the one kind of all sensors, if the user names it
 * @param sleeps whether data comes in bursts, of which none can be spared to find its rate
 */
public record Routing(List<Model> groups, Optional<ModelKind> kind, boolean sleeps) {
  /** Before anything is known. */
  public static final Routing NONE = new Routing(List.of(), Optional.empty(), false);

  /** Models are compared by identity, as they are large. */
  @SuppressWarnings("ReferenceEquality")
  boolean sameAs(Routing other) {
    return groups == other.groups && kind.equals(other.kind) && sleeps == other.sleeps;
  }
}
