package org.sensorsieve.cli.archive;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.Model;

/**
 * What a command tells the reader about the columns that it is after.
 *
 * @param options as the reader takes them
 */
public record Wanted(Map<String, String> options) {
  /** Whatever the user's options pick. */
  public static final Wanted ALL = new Wanted(Map.of());

  public Wanted {
    options = Map.copyOf(options);
  }

  /**
   * The sensors of one group of a model.
   *
   * @param mixed whether the files hold other groups, which must stay out even if some of these are
   *     absent
   */
  public static Wanted by(Model group, boolean mixed) {
    return (mixed ? ALL.only(group.sensors()) : ALL).with("expected", group.sensors());
  }

  public Wanted only(List<String> tags) {
    return with("only", tags);
  }

  public Wanted except(List<String> tags) {
    return with("except", tags);
  }

  /**
   * For a model at a rate: that of vibration tells the unit of bare times, that of levels their
   * grid.
   */
  public Wanted at(ModelKind kind, double rate) {
    return with(
        kind == ModelKind.SLOW ? "levels" : "expected-rate", List.of(Double.toString(rate)));
  }

  /** The reader gives all columns of a file that has none of those wanted. This tells them. */
  public Predicate<String> excludes() {
    Set<String> only = keys("only");
    Set<String> except = keys("except");
    return tag ->
        except.contains(SensorNames.key(tag))
            || (!only.isEmpty() && !only.contains(SensorNames.key(tag)));
  }

  private Set<String> keys(String option) {
    return options
        .getOrDefault(option, "")
        .lines()
        .map(SensorNames::key)
        .collect(Collectors.toSet());
  }

  private Wanted with(String option, List<String> lines) {
    Map<String, String> more = new HashMap<>(options);
    more.put(option, String.join("\n", lines));
    return new Wanted(more);
  }
}
