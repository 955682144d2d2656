package org.sensorsieve.core.engine;

import java.util.List;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;

/** The Kalman group test: any pool in, an outcome and its score out. */
public interface GroupTestService {
  /**
   * For each of a model's conditions, the tests of each zone; slow tags have one set for all
   * conditions. All share one bounded cache.
   */
  List<List<ZoneTests>> prepare(Model model);

  /** The steady-state filter of some channels of a system, solved anew. */
  Filter filter(StateSpace system, int... channels);
}
