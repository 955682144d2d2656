package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.ModelVersion;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.config.Settings;

/**
 * All that a round depends on. When it changes, a new pipeline takes over the memory of the last.
 */
final class Plan {
  final Engine engine;
  final Model model;
  final ModelVersion version;
  final Strategy strategy;
  final Settings settings;
  final int length;

  Plan(Engine engine, ActiveModel.Loaded active, Strategy strategy, Settings settings) {
    this.engine = engine;
    this.model = active.model();
    this.version = active.version();
    this.strategy = strategy;
    this.settings = settings;
    this.length = length(model, settings);
  }

  /** The samples in a window. */
  static int length(Model model, Settings settings) {
    return settings.windowSeconds() == 0
        ? model.window()
        : (int) Math.min(Integer.MAX_VALUE, Math.round(settings.windowSeconds() * model.rate()));
  }

  Duration window() {
    return Duration.ofMillis(Math.round(1000 * length / model.rate()));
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
    return uses(other.model)
        && length == other.length
        && settings.sequential() == other.settings.sequential();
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
