package org.sensorsieve.monitor.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.monitor.route.ForwardingFeed;

/**
 * The feed that a source sees. It keeps what the source says of its tags and of itself, and passes
 * all else on. Safe for all threads.
 */
final class DescribedFeed extends ForwardingFeed {
  private static final Pattern COUNTER = Pattern.compile("[a-z_]{1,40}");
  private static final int MOST_COUNTERS = 16;

  private final Consumer<Map<String, ModelKind>> sorting;
  private final Gauges gauges;
  private final Set<String> counters = ConcurrentHashMap.newKeySet();
  private volatile List<Tag> tags = List.of();
  private volatile Map<String, Tag.Kind> kinds = Map.of();

  /** The second argument is told the kinds of sensor that the source declares. */
  DescribedFeed(Feed next, Consumer<Map<String, ModelKind>> sorting, Gauges gauges) {
    super(next);
    this.sorting = sorting;
    this.gauges = gauges;
  }

  boolean is(String tag, Tag.Kind kind) {
    return kinds.get(tag) == kind;
  }

  /** The one rate that the source declares for its vibration, if there is one. */
  OptionalDouble rateOfVibration() {
    double[] rates =
        tags.stream()
            .filter(tag -> !isSlow(tag))
            .flatMapToDouble(tag -> tag.rate().stream())
            .distinct()
            .toArray();
    return rates.length == 1 ? OptionalDouble.of(rates[0]) : OptionalDouble.empty();
  }

  @Override
  public void declare(List<String> sensors) {
    describe(sensors.stream().map(Tag::named).toList());
  }

  @Override
  public synchronized void describe(List<Tag> described) {
    Map<String, Tag.Kind> said = new HashMap<>();
    Map<String, ModelKind> models = new HashMap<>();
    for (Tag tag : described) {
      if (tag.kind() != Tag.Kind.UNKNOWN) {
        said.put(tag.name(), tag.kind());
        models.put(tag.name(), isSlow(tag) ? ModelKind.SLOW : ModelKind.VIBRATION);
      }
    }
    tags = List.copyOf(described);
    kinds = said;
    sorting.accept(models);
    next.describe(described);
  }

  @Override
  public void count(String name, long more) {
    if (counters.contains(name)
        || (COUNTER.matcher(name).matches() && counters.size() < MOST_COUNTERS)) {
      counters.add(name);
      gauges.add("source_" + name, Math.max(0, more));
    }
  }

  /** A slow tag has no grid that would space the values of a block, so its own rate does. */
  @Override
  public void block(int sensor, long firstNanos, double[] values) {
    List<Tag> known = tags;
    Tag tag = sensor >= 0 && sensor < known.size() ? known.get(sensor) : null;
    if (tag == null || tag.rate().isEmpty() || !isSlow(tag)) {
      next.block(sensor, firstNanos, values);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      next.sample(sensor, firstNanos + Math.round(i * 1e9 / tag.rate().getAsDouble()), values[i]);
    }
  }

  private static boolean isSlow(Tag tag) {
    return tag.kind() == Tag.Kind.UNKNOWN
        ? tag.rate().orElse(Double.NaN) <= Nature.FASTEST_LEVEL
        : tag.kind() != Tag.Kind.VIBRATION;
  }
}
