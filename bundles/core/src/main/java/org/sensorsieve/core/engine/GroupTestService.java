package org.sensorsieve.core.engine;

import java.util.List;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;

/** The Kalman group test: any pool in, an outcome and its score out. */
public interface GroupTestService {
  /** The tests of each of a model's zones, sharing one bounded cache. */
  List<ZoneTests> prepare(Model model);

  /** The steady-state filter of some channels of a system, solved anew. */
  Filter filter(StateSpace system, int... channels);
}
