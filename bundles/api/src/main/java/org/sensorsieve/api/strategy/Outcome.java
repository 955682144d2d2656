package org.sensorsieve.api.strategy;

/**
 * The result of one group test.
 *
 * @param positive whether the pool seems to hold a faulty sensor
 * @param score the statistic over its limit, so that above 1 is positive
 */
public record Outcome(boolean positive, double score) {}
