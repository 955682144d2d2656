package org.sensorsieve.lab.evaluate;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.signal.Samples;

/** The sum of the turns of one fault. A figure with nothing behind it is NaN. */
public record Turns(List<Turn> turns) {
  public Turns {
    turns = List.copyOf(turns);
  }

  /** These and the turns on other records. */
  public Turns plus(Turns other) {
    return new Turns(Stream.concat(turns.stream(), other.turns.stream()).toList());
  }

  /** Faulty sensors flagged, of the turns. */
  public Rate found() {
    return foundWithin(Double.POSITIVE_INFINITY);
  }

  /** Faulty sensors flagged with no other, of the turns. */
  public Rate foundAlone() {
    return new Rate(
        turns.stream()
            .filter(
                turn ->
                    turn.falseFlags().isEmpty()
                        && turn.faulty().filter(sensor -> sensor.delay().isPresent()).isPresent())
            .count(),
        turns.size());
  }

  /** Faulty sensors flagged within so many seconds of the onset, of the turns. */
  public Rate foundWithin(double seconds) {
    return new Rate(delays().filter(delay -> delay <= seconds).count(), turns.size());
  }

  /** In seconds, of the faults that were found. */
  public double medianDelay() {
    return Samples.median(delays().toArray());
  }

  /** In seconds, of the faults that were found. */
  public double longestDelay() {
    return delays().max().orElse(Double.NaN);
  }

  /** How often each sensor's fault was missed. */
  public Map<String, Integer> missed() {
    return counts(faulty().filter(sensor -> sensor.delay().isEmpty()).map(Turn.Faulty::sensor));
  }

  /** In how many turns each sensor was flagged while healthy. */
  public Map<String, Integer> blamed() {
    return counts(turns.stream().flatMap(turn -> turn.falseFlags().stream()));
  }

  /** How often a found fault was given each kind. */
  public Map<String, Integer> named() {
    return counts(faulty().flatMap(sensor -> sensor.named().stream()).map(FaultKind::label));
  }

  public int falseFlags() {
    return turns.stream().mapToInt(turn -> turn.falseFlags().size()).sum();
  }

  /** The turns in which the model was said to fit no longer. */
  public int misfits() {
    return (int) turns.stream().filter(turn -> turn.misfits() > 0).count();
  }

  /** The largest distance between an estimated gain and the injected one. */
  public double largestGainError() {
    return faulty()
        .flatMapToDouble(sensor -> sensor.gainError().stream())
        .map(Math::abs)
        .max()
        .orElse(Double.NaN);
  }

  /** The faulty sensors' intervals that held the truth, of those stated. */
  public Rate faultyIntervals() {
    return faulty().map(Turn.Faulty::intervals).reduce(Rate.NOTHING, Rate::plus);
  }

  /** The healthy sensors' intervals that held the truth, of those stated. */
  public Rate healthyIntervals() {
    return turns.stream().map(Turn::healthyIntervals).reduce(Rate.NOTHING, Rate::plus);
  }

  private Stream<Turn.Faulty> faulty() {
    return turns.stream().flatMap(turn -> turn.faulty().stream());
  }

  private DoubleStream delays() {
    return faulty().flatMapToDouble(sensor -> sensor.delay().stream());
  }

  private static Map<String, Integer> counts(Stream<String> names) {
    return names.collect(Collectors.toMap(name -> name, name -> 1, Integer::sum, TreeMap::new));
  }
}
