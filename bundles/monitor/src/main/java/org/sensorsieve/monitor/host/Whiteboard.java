package org.sensorsieve.monitor.host;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Services of one type that come and go, by name. Of two with one name the older is used. */
public final class Whiteboard<T> {
  private record Named<T>(String name, T service) {}

  private final List<Named<T>> services = new CopyOnWriteArrayList<>();

  public void add(String name, T service) {
    services.add(new Named<>(name, service));
  }

  public void remove(T service) {
    services.removeIf(named -> named.service().equals(service));
  }

  public Optional<T> named(String name) {
    return services.stream()
        .filter(named -> named.name().equals(name))
        .map(Named::service)
        .findFirst();
  }

  public Optional<T> any() {
    return find(service -> true);
  }

  public Optional<T> find(Predicate<T> wanted) {
    return services.stream().map(Named::service).filter(wanted).findFirst();
  }

  public List<String> names() {
    return services.stream().map(Named::name).distinct().sorted().toList();
  }
}
