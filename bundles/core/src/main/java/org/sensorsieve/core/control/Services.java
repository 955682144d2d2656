package org.sensorsieve.core.control;

import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;

/**
 * Finds services outside a container. A component that the command line needs also has a public
 * constructor without parameters and a line in {@code META-INF/services}.
 */
public final class Services {
  private Services() {}

  /** The one provider of a service. */
  public static <T> T load(Class<T> type) {
    return ServiceLoader.load(type)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("No " + type.getSimpleName() + " is installed"));
  }

  /** The engine for a kind of model. */
  public static Engine engine(ModelKind kind) {
    for (Engine engine : ServiceLoader.load(Engine.class)) {
      if (engine.kind() == kind) {
        return engine;
      }
    }
    throw new IllegalStateException("No engine for " + kind.label() + " models is installed");
  }

  /** The strategy of a name. */
  public static Strategy strategy(String name) {
    Set<String> known = new TreeSet<>();
    for (Strategy strategy : ServiceLoader.load(Strategy.class)) {
      if (strategy.name().equals(name)) {
        return strategy;
      }
      known.add(strategy.name());
    }
    throw new InputException(
        "There is no strategy \"" + name + "\". Choose one of " + String.join(", ", known) + ".");
  }
}
