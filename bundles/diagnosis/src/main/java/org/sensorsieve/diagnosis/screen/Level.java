package org.sensorsieve.diagnosis.screen;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.signal.Samples;

/**
 * What is known of a sensor's level, in its own unit; NaN where nothing is. The tests ignore
 * levels, so an offset shows only in the window of its step. This keeps it until the level comes
 * back.
 *
 * @param normal the level in training, or since the sensor was replaced
 * @param healthy the mean of the last window in which it was ok
 * @param mean that of the last window with data
 * @param deviation the standard deviation of that window
 * @param still the windows in a row, up to that one, that had nothing but its value
 */
public record Level(
    double normal,
    double healthy,
    double mean,
    double deviation,
    int still,
    Optional<Offset> offset) {
  /** A step that leaves less than this share of the distance to a good level is a repair. */
  private static final double REPAIRED = 0.1;

  /** Where the first release, which stored no levels, gave the height of a step. */
  private static final Pattern STATED_HEIGHT =
      Pattern.compile("(?:stepped|jumps) by ([-+]?\\d+(?:\\.\\d+)?(?:e[-+]\\d+)?)");

  /**
   * A step that has not been undone.
   *
   * @param after the level that it led to; NaN until a window shows it
   * @param height how far that is from the right level
   */
  public record Offset(double after, double height, Verdict verdict) {
    double before() {
      return after - height;
    }
  }

  /** Before any window. A normal level of NaN is taken from the first. */
  public static Level at(double normal) {
    return new Level(normal, Double.NaN, Double.NaN, Double.NaN, 0, Optional.empty());
  }

  /** Whether these samples lie so far from the last window's that a step may hide between them. */
  public boolean leaptTo(double nextMean) {
    return offset.isEmpty() && Math.abs(nextMean - mean) > deviation;
  }

  /**
   * After a window of these statistics. An offset ends once the level is nearer to where it was.
   */
  public Level seen(double nextMean, double nextDeviation) {
    if (!Double.isFinite(nextMean)) {
      return this;
    }
    Optional<Offset> kept =
        offset
            .flatMap(
                step -> Double.isNaN(step.after()) ? located(step, nextMean) : Optional.of(step))
            .filter(
                step ->
                    Math.abs(nextMean - step.before()) >= Math.abs(step.height()) / 2
                        && !repairs(step.after(), nextMean));
    double rounding = 1e-12 * Math.abs(nextMean);
    int windows =
        nextDeviation > rounding ? 0 : Math.abs(nextMean - mean) <= rounding ? still + 1 : 1;
    return new Level(
        Double.isNaN(normal) ? nextMean : normal, healthy, nextMean, nextDeviation, windows, kept);
  }

  /** After a step that no other sensor shared. The first step of a run is the one to undo. */
  public Level stepped(Offset step) {
    return with(
        repairs(step.before(), step.after())
            ? Optional.empty()
            : offset.or(() -> Optional.of(step)));
  }

  /** Takes up an offset of which only the flag was stored. */
  public Level resumed(Verdict flag, double scale) {
    Matcher stated = STATED_HEIGHT.matcher(flag.reason());
    double height =
        stated.find()
            ? Double.parseDouble(stated.group(1))
            : scale * flag.fault().map(Fault::size).orElse(1.0);
    return with(Optional.of(new Offset(Double.NaN, height, flag)));
  }

  public Level sawHealthy() {
    return new Level(normal, mean, mean, deviation, still, offset);
  }

  /** The level to give a reconstruction of these readings. */
  public double forEstimate(double[] readings, boolean trustOwn) {
    double own = Samples.median(readings);
    return DoubleStream.of(
            offset.map(Offset::before).orElse(Double.NaN),
            trustOwn ? own : Double.NaN,
            healthy,
            own,
            normal)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(0);
  }

  /**
   * Only the normal level can tell whether the step was undone meanwhile, and which way it went.
   */
  private Optional<Offset> located(Offset step, double now) {
    return Math.abs(now - normal) < Math.abs(step.height()) / 2
        ? Optional.empty()
        : Optional.of(new Offset(now, Math.copySign(step.height(), now - normal), step.verdict()));
  }

  private boolean repairs(double from, double to) {
    return DoubleStream.of(normal, healthy)
        .anyMatch(good -> Math.abs(to - good) < REPAIRED * Math.abs(from - good));
  }

  private Level with(Optional<Offset> changed) {
    return new Level(normal, healthy, mean, deviation, still, changed);
  }
}
