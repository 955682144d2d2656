package org.sensorsieve.core.strategy;

import java.util.List;
import org.sensorsieve.api.strategy.Search;

/** A search whose memory of earlier rounds can be stored, so that a restart changes nothing. */
public interface Remembering extends Search {
  /** Each sensor's chance of being faulty as the next round begins. */
  List<Double> priors();

  /** Goes on from what {@link #priors} gave for the same network. */
  void recall(List<Double> priors);
}
