package org.sensorsieve.recordings.time;

import java.util.List;
import org.sensorsieve.core.data.InputException;

/** The refusal of sensors that have no rate in common. A caller may read them apart instead. */
public final class MixedRates extends InputException {
  private static final long serialVersionUID = 1;

  private final String names;

  /** Names some of the sensors, and not all, that go together. */
  MixedRates(InputException refusal, List<String> alike) {
    super(String.valueOf(refusal.getMessage()));
    names = String.join("\n", alike);
  }

  /** Those sensors, one to a line. */
  public String names() {
    return names;
  }
}
