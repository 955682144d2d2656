package org.sensorsieve.cli.history;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.core.control.Timeline.Span;

/**
 * The times at which something held, in bounded room. Past the limit the two nearest spans become
 * one, so that no such time is ever lost.
 */
public final class Spans {
  /** So many leave no gap that a picture of them all could show. */
  static final int MOST = 500;

  /** Windows that follow each other differ by no more, through the rounding of their times. */
  private static final Duration TOUCHING = Duration.ofMillis(1);

  private final List<Span> spans = new ArrayList<>();

  /** The times that any of these covers. */
  public static List<Span> union(Stream<Span> some) {
    Spans all = new Spans();
    some.sorted(Comparator.comparing(Span::from)).forEachOrdered(all::add);
    return all.list();
  }

  /** The times of the first list that the second lacks. Both are in order. */
  public static List<Span> without(List<Span> all, List<Span> some) {
    List<Span> rest = new ArrayList<>();
    for (Span span : all) {
      Instant from = span.from();
      for (Span part : some) {
        if (part.to().isAfter(from) && part.from().isBefore(span.to())) {
          rest.add(new Span(from, part.from(), Optional.empty()));
          from = part.to();
        }
      }
      rest.add(new Span(from, span.to(), Optional.empty()));
    }
    rest.removeIf(span -> !span.from().plus(TOUCHING).isBefore(span.to()));
    return rest;
  }

  /** Oldest first, and apart from each other. */
  public List<Span> list() {
    return List.copyOf(spans);
  }

  void add(Instant from, Instant to) {
    add(new Span(from, to, Optional.empty()));
  }

  /** Adds the latest span. It takes in those that it reaches back to. */
  void add(Span span) {
    Span joined = span;
    while (!spans.isEmpty() && !last().to().plus(TOUCHING).isBefore(joined.from())) {
      joined = join(spans.remove(spans.size() - 1), joined);
    }
    spans.add(joined);
    if (spans.size() > MOST) {
      int nearest =
          Collections.min(
              IntStream.range(1, spans.size()).boxed().toList(),
              Comparator.comparing(
                  i -> Duration.between(spans.get(i - 1).to(), spans.get(i).from())));
      spans.set(nearest - 1, join(spans.get(nearest - 1), spans.remove(nearest)));
    }
  }

  /** Adds a span of any time. */
  void insert(Span span) {
    List<Span> all =
        Stream.concat(spans.stream(), Stream.of(span))
            .sorted(Comparator.comparing(Span::from))
            .toList();
    spans.clear();
    all.forEach(this::add);
  }

  /** Lets the latest span go on, also across a gap in the data. */
  void extend(Instant to, Optional<Fault> fault) {
    add(new Span(last().from(), to, fault));
  }

  Span last() {
    return spans.get(spans.size() - 1);
  }

  private static Span join(Span earlier, Span later) {
    return new Span(
        Collections.min(List.of(earlier.from(), later.from())),
        Collections.max(List.of(earlier.to(), later.to())),
        later.fault().or(earlier::fault));
  }
}
