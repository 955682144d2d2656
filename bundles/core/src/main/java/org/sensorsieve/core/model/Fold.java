package org.sensorsieve.core.model;

import java.util.List;
import org.sensorsieve.core.data.Window;

/**
 * One part of the cross-fit: a model, and healthy data that it never saw.
 *
 * @param heldOut unbroken stretches of the zone's channels, already over their scales
 */
public record Fold(StateSpace system, List<Window> heldOut) {
  public Fold {
    heldOut = List.copyOf(heldOut);
  }
}
