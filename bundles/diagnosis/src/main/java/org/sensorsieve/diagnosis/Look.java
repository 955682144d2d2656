package org.sensorsieve.diagnosis;

import java.util.Map;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation;

/**
 * Data that a test ran on.
 *
 * @param window the zone's channels
 * @param screened the verdicts, by channel, of those that the screen took out of it
 */
record Look(Window window, Observation observation, Map<Integer, Verdict> screened) {}
