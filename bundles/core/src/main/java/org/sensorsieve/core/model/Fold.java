package org.sensorsieve.core.model;

import java.util.List;
import org.sensorsieve.core.data.Window;

/**
 * One part of the cross-fit: a model, and healthy data that it never saw.
 *
 * @param stretches unbroken, of the zone's channels, already over their scales
 */
public record Fold(StateSpace system, List<HeldOut> stretches) {
  public Fold {
    stretches = List.copyOf(stretches);
  }

  /** The stretches, unpacked anew at each call. */
  public List<Window> heldOut() {
    return stretches.stream().map(HeldOut::window).toList();
  }
}
