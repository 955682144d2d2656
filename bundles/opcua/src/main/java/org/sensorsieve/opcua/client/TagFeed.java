package org.sensorsieve.opcua.client;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.clock.Periods;
import org.sensorsieve.opcua.clock.StructureFields;
import org.sensorsieve.opcua.clock.TagClock;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Statuses;

/** Turns the values of one tag into samples and qualities of its sensors. For one thread. */
final class TagFeed {
  /** Statuses with which a device reports its own failure, as opposed to being out of reach. */
  private static final Set<Long> FAILURES =
      Set.of(StatusCodes.Bad_SensorFailure, StatusCodes.Bad_DeviceFailure);

  private static final long UNSEEN = -1;

  /**
   * A sensor, its position in the feed, its element or {@link Catalog#WHOLE}, and its field or
   * empty text.
   */
  record Sensor(String name, int position, int element, String field) {
    /** Its number in a value; NaN if there is no good one. */
    double number(TagValue value) {
      return value.good()
              && element == Catalog.WHOLE
              && value.content() instanceof StructureFields fields
          ? fields.number(field)
          : field.isEmpty() ? value.number(element) : Double.NaN;
    }
  }

  private final Feed feed;
  private final MergedFeed roster;
  private final TagClock clock;
  private final ArraySteps steps = new ArraySteps();
  private List<Sensor> sensors = List.of();
  private double[] block = new double[0];
  private long status = UNSEEN;
  private @Nullable Class<?> type;
  private int length;

  TagFeed(Feed feed, MergedFeed roster, Timestamps timestamps, Periods periods) {
    this.feed = feed;
    this.roster = roster;
    clock = new TagClock(timestamps, periods, this::emit);
  }

  void serve(List<Sensor> served) {
    if (!served.equals(sensors)) {
      sensors = served;
      status = UNSEEN;
    }
  }

  List<Sensor> sensors() {
    return sensors;
  }

  List<String> names() {
    return sensors.stream().map(Sensor::name).toList();
  }

  TagClock clock() {
    return clock;
  }

  /** Whether the tag's arrays are read as blocks of samples. */
  boolean blockwise() {
    return block.length > 0;
  }

  boolean looksLikeChannels() {
    return steps.lookLikeChannels();
  }

  /** Reports that the tag gives no values at all. */
  void refused(MergedFeed.BadQuality why) {
    status = UNSEEN;
    sensors.forEach(sensor -> roster.bad(sensor.position(), why));
  }

  void accept(TagValue value, StatusCode code) {
    Object content = value.content();
    Class<?> newType = content == null ? null : content.getClass();
    int newLength = content instanceof Number[] numbers ? numbers.length : 0;
    if (Statuses.code(code) != status || newType != type || newLength != length) {
      status = Statuses.code(code);
      type = newType;
      length = newLength;
      for (Sensor sensor : sensors) {
        quality(sensor, content, code)
            .ifPresentOrElse(
                bad -> roster.bad(sensor.position(), bad), () -> roster.good(sensor.position()));
      }
    }
    clock.accept(value);
  }

  static MergedFeed.BadQuality reported(StatusCode code) {
    return new MergedFeed.BadQuality(
        "The server reports " + Statuses.describe(code), FAILURES.contains(Statuses.code(code)));
  }

  private static Optional<MergedFeed.BadQuality> quality(
      Sensor sensor, @Nullable Object content, StatusCode code) {
    if (!code.isGood()) {
      return Optional.of(reported(code));
    }
    Optional<TagShape> shape = TagShape.ofValue(content);
    String flaw;
    if (shape.isEmpty()) {
      flaw = "The server sends no value for its tag.";
    } else if (!shape.get().usable()) {
      flaw = "Its tag holds " + shape.get().flaw() + ", and not a number.";
    } else if (sensor.field().isEmpty() && !shape.get().fields().isEmpty()) {
      flaw =
          "Its tag holds a structure of several numbers: "
              + ClientWarnings.some(shape.get().fields())
              + ". Select it by its folder, and each is a sensor.";
    } else if (sensor.element() >= shape.get().length()) {
      flaw = "Its tag has no element " + sensor.element() + "; they count from 0.";
    } else {
      return Optional.empty();
    }
    return Optional.of(new MergedFeed.BadQuality(flaw, false));
  }

  private void emit(long time, TagValue value) {
    Object content = value.content();
    for (Sensor sensor : sensors) {
      int element = sensor.element();
      if (element != Catalog.WHOLE
          || content instanceof Number
          || content instanceof StructureFields) {
        feed.sample(sensor.position(), time, sensor.number(value));
      } else if (content instanceof Number[] numbers) {
        emitBlock(sensor.position(), time, numbers, value.good());
      } else if (!blockwise()) {
        // A missing block has no length: it is a gap, not one bad sample.
        feed.sample(sensor.position(), time, Double.NaN);
      }
    }
  }

  private void emitBlock(int position, long time, Number[] numbers, boolean good) {
    if (numbers.length == 0) {
      return;
    }
    if (block.length != numbers.length) {
      block = new double[numbers.length];
    }
    for (int i = 0; i < numbers.length; i++) {
      block[i] = good ? numbers[i].doubleValue() : Double.NaN;
    }
    steps.add(block);
    feed.block(position, time, block);
  }
}
