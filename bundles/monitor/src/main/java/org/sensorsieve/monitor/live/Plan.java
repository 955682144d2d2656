package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.config.MonitorSettings;

/**
 * All that a round depends on. When it changes, a new pipeline takes over the memory of the last.
 */
final class Plan {
  /** The group's key; see {@link Lanes#keys}. */
  final String key;

  final Engine engine;
  final Model model;
  final StoredVersion version;
  final Strategy strategy;
  final MonitorSettings settings;
  final int length;

  /** Only the first vibration group can be read pool by pool. */
  final boolean sequential;

  /** For the group at a place in the model. */
  Plan(
      Engine engine,
      ActiveModel.Loaded active,
      int place,
      Strategy strategy,
      MonitorSettings settings) {
    this.key = Lanes.keys(active.groups()).get(place);
    this.engine = engine;
    this.model = active.groups().get(place);
    this.version = active.version();
    this.strategy = strategy;
    this.settings = settings;
    this.length = length(active.groups(), place, settings);
    this.sequential = settings.sequential() && key.isEmpty();
  }

  /**
   * The samples in a group's window. The key is for the groups of the fastest kind that the model
   * has.
   */
  static int length(List<Model> groups, int place, MonitorSettings settings) {
    Model group = groups.get(place);
    boolean meant =
        group.kind() == ModelKind.VIBRATION
            || groups.stream()
                .allMatch(other -> other.kind() == ModelKind.SLOW && other.rate() <= group.rate());
    return settings.windowSeconds() == 0 || !meant
        ? group.window()
        : (int) Math.min(Integer.MAX_VALUE, Math.round(settings.windowSeconds() * group.rate()));
  }

  boolean slow() {
    return model.kind() == ModelKind.SLOW;
  }

  Duration window() {
    return Duration.ofMillis(Math.round(1000.0 * length / model.rate()));
  }

  /** How long a verdict stays fresh if no other follows. */
  Duration validity() {
    return window()
        .multipliedBy(3)
        .plus(settings.stale())
        .plus(settings.lateness())
        .plus(settings.longestRest());
  }

  Set<Integer> all() {
    return IntStream.range(0, model.sensors().size()).boxed().collect(Collectors.toSet());
  }

  /** Models are compared by identity, as they are large. */
  @SuppressWarnings("ReferenceEquality")
  boolean uses(Model other) {
    return model == other;
  }

  boolean cutsLike(Plan other) {
    return uses(other.model) && length == other.length && sequential == other.sequential;
  }

  boolean judgesLike(Plan other) {
    return cutsLike(other)
        && engine.equals(other.engine)
        && strategy.equals(other.strategy)
        && settings.pipeline().equals(other.settings.pipeline())
        && settings.stale().equals(other.settings.stale())
        && validity().equals(other.validity());
  }
}
