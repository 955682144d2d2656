package org.sensorsieve.lab.bridge;

/**
 * What acts on the bridge at one moment.
 *
 * @param wind the factor on the ambient forces
 * @param load the factor on the vehicles' forces
 * @param traffic the factor on their number
 * @param detuning the relative change of frequency with temperature
 * @param frost how far deck and bearings are frozen, 0 to 1
 */
record Weather(double wind, double load, double traffic, double detuning, double frost) {}
