package org.sensorsieve.cli.train;

import java.util.Optional;
import org.sensorsieve.core.data.ModelKind;

/**
 * What the user said about a new model.
 *
 * @param kind for all tags, in place of what their values show
 * @param inputs the known causes, as a list of names and patterns
 * @param temperature the same of the columns that tell the temperature
 * @param resample the highest rate to train at
 * @param anyRates whether recordings of several rates are brought to the lowest unasked
 */
record TrainingChoices(
    Optional<ModelKind> kind,
    Optional<String> inputs,
    Optional<String> temperature,
    Optional<Double> resample,
    boolean anyRates) {}
