package org.sensorsieve.core.strategy;

import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;

/** A search that can say in mid-round what it would conclude if it had to stop. */
public interface Anytime extends Search {
  /** The findings from the outcomes so far. Asking does not change the course of the search. */
  Findings soFar();
}
