package org.sensorsieve.mqtt;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Tag;

/**
 * The sensors, which a broker reveals one by one. Each declaration has the monitor lay out its
 * grids again, so newcomers are declared together, and their values wait for that. Not safe for
 * several threads.
 */
final class DiscoveredSensors {
  private static final int MOST_SENSORS = 20_000;
  private static final int LONGEST_NAME = 200;

  /** The values that may wait; a reading counts as at least 8, for its own size. */
  private static final int MOST_WAITING = 2_000_000;

  private static final Duration QUIET = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

  /** S2 before S10, as neighbours on a structure are numbered. */
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private record Waiting(String sensor, SampleBlock reading) {}

  private final Feed feed;
  private final LongSupplier nanos;
  private final Pattern wanted;
  private final Map<String, Tag> tags = new HashMap<>();
  private final Map<String, Integer> places = new HashMap<>();
  private final Map<String, String> bad = new HashMap<>();
  private final List<Waiting> waiting = new ArrayList<>();
  private List<String> declared = List.of();
  private int waitingValues;
  private long firstNewcomer;
  private long lastNewcomer;
  private boolean revised;

  /** The names are separated by commas, and may have wildcards. One without is known at once. */
  DiscoveredSensors(Feed feed, String names, LongSupplier nanos) {
    this.feed = feed;
    this.nanos = nanos;
    List<String> patterns =
        Stream.of(names.split(",", -1)).map(String::strip).filter(name -> !name.isEmpty()).toList();
    wanted =
        Pattern.compile(
            patterns.stream()
                .map(name -> Pattern.quote(name).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
                .collect(Collectors.joining("|")),
            Pattern.DOTALL);
    patterns.stream()
        .filter(name -> !name.contains("*") && !name.contains("?"))
        .forEach(this::admit);
  }

  boolean wants(String sensor) {
    return tags.containsKey(sensor) || wanted.matcher(sensor).matches();
  }

  /** Takes a reading, which may have no values, of a sensor that is wanted. */
  void add(String sensor, SampleBlock reading) {
    Tag before = admit(sensor);
    Tag tag = reading.unit().isEmpty() ? before : before.withUnit(reading.unit());
    tag = reading.rate().isEmpty() ? tag : tag.withRate(reading.rate().getAsDouble());
    if (!tag.equals(before)) {
      tags.put(sensor, tag);
      revised |= places.containsKey(sensor);
    }
    if (places.containsKey(sensor)) {
      // The values of a slow block are spaced by the rate, so the first cannot wait for a turn.
      if (before.rate().isEmpty() && tag.rate().isPresent()) {
        describe();
      }
      pass(sensor, reading);
    } else {
      waiting.add(new Waiting(sensor, reading));
      waitingValues += Math.max(8, reading.values().length);
      if (waitingValues > MOST_WAITING) {
        declare();
      }
    }
  }

  /** A known sensor's values are bad for a reason, or good again. */
  void quality(String sensor, Optional<String> badBecause) {
    String before = badBecause.isPresent() ? bad.put(sensor, badBecause.get()) : bad.remove(sensor);
    Integer place = places.get(sensor);
    if (place != null && !badBecause.equals(Optional.ofNullable(before))) {
      badBecause.ifPresentOrElse(
          reason -> feed.badQuality(place, reason, false), () -> feed.goodQuality(place));
    }
  }

  /** Tells the feed what is due. */
  void settle() {
    long now = nanos.getAsLong();
    if (tags.size() > declared.size()
        && (now - lastNewcomer >= QUIET.toNanos()
            || now - firstNewcomer >= LONGEST_WAIT.toNanos())) {
      declare();
    } else if (revised && !declared.isEmpty()) {
      describe();
    }
  }

  /** All that have shown, in the order of their names. */
  List<Tag> tags() {
    Map<String, Tag> sorted = new TreeMap<>();
    tags.forEach(
        (name, tag) -> {
          String padded =
              DIGITS
                  .matcher(name)
                  .replaceAll(run -> "%20s".formatted(run.group()).replace(' ', '0'));
          sorted.put(padded + '\0' + name, tag);
        });
    return List.copyOf(sorted.values());
  }

  private Tag admit(String sensor) {
    Tag known = tags.get(sensor);
    if (known != null) {
      return known;
    } else if (sensor.length() > LONGEST_NAME) {
      throw new BadPayload("a sensor's name may have " + LONGEST_NAME + " characters");
    } else if (tags.size() >= MOST_SENSORS) {
      throw new BadPayload(
          "a monitor takes " + MOST_SENSORS + " sensors. Name some in mqtt.sensors");
    }
    lastNewcomer = nanos.getAsLong();
    firstNewcomer = tags.size() == declared.size() ? lastNewcomer : firstNewcomer;
    Tag tag = Tag.named(sensor);
    tags.put(sensor, tag);
    return tag;
  }

  private void declare() {
    declared = tags().stream().map(Tag::name).toList();
    places.clear();
    declared.forEach(sensor -> places.put(sensor, places.size()));
    describe();
    bad.forEach((sensor, reason) -> feed.badQuality(place(sensor), reason, false));
    waiting.forEach(held -> pass(held.sensor(), held.reading()));
    waiting.clear();
    waitingValues = 0;
  }

  private void describe() {
    feed.describe(declared.stream().map(tags::get).toList());
    revised = false;
  }

  private void pass(String sensor, SampleBlock reading) {
    if (reading.values().length > 0) {
      feed.block(place(sensor), reading.nanos(), reading.values());
    }
  }

  private int place(String sensor) {
    return Objects.requireNonNull(places.get(sensor));
  }
}
