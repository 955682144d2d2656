package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.sensorsieve.opcua.session.Statuses;

/**
 * The variables below a folder that match a pattern: globs separated by commas, with a slash
 * between levels. A variable is named after the levels that hold a wildcard, if any do. A glob
 * after {@code !} leaves out the paths that it matches.
 */
final class Matches {
  /** A node on the way down, its path below the folder, and the name that it gives so far. */
  private record Step(NodeId node, String path, String name) {}

  private final Browser browser;
  private final Map<String, NodeId> variables = new LinkedHashMap<>();
  private final Map<String, String> clashes = new LinkedHashMap<>();
  private final Map<String, String> withheld = new LinkedHashMap<>();
  private final Set<String> passedOver = new LinkedHashSet<>();
  private final Set<String> visited = new HashSet<>();

  /** Nothing, until {@link #search} is called. */
  Matches(Browser browser) {
    this.browser = browser;
  }

  void search(NodeId folder, String pattern) throws UaException {
    Map<Boolean, List<String>> parts =
        Arrays.stream(pattern.split(",", -1))
            .map(String::strip)
            .collect(Collectors.partitioningBy(part -> part.startsWith("!")));
    Predicate<String> excluded =
        anyOf(
            parts.getOrDefault(true, List.of()).stream()
                .map(part -> part.substring(1))
                .collect(Collectors.joining(",")));
    List<String> included = parts.getOrDefault(false, List.of());
    for (String alternative : included.isEmpty() ? List.of("*") : included) {
      List<Step> steps = List.of(new Step(folder, "", ""));
      List<String> globs = List.of(alternative.split("/", -1));
      for (int level = 0; level < globs.size(); level++) {
        steps = descend(steps, globs.get(level), excluded, level == globs.size() - 1);
      }
      steps.forEach(this::take);
    }
    passedOver.removeAll(visited);
  }

  /** Globs separated by commas, in which {@code *} and {@code ?} are wildcards. */
  static Predicate<String> anyOf(String globs) {
    String regex =
        Arrays.stream(globs.split(",", -1))
            .map(glob -> Pattern.quote(glob.strip()))
            .map(quoted -> quoted.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
            .collect(Collectors.joining("|"));
    return Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
  }

  private List<Step> descend(
      List<Step> parents, String glob, Predicate<String> excluded, boolean last)
      throws UaException {
    Predicate<String> matches = anyOf(glob);
    boolean wild = glob.contains("*") || glob.contains("?");
    List<Step> below = new ArrayList<>();
    browser.prefetch(parents.stream().map(Step::node).toList());
    for (Step parent : parents) {
      Browser.Listing listing = browser.list(parent.node());
      if (listing.withheld()) {
        withheld.put(parent.path(), Statuses.name(listing.status()));
      }
      listing
          .children()
          .forEach(
              (own, child) -> {
                String path = join(parent.path(), own);
                String name = wild ? join(parent.name(), own) : parent.name();
                boolean fits =
                    last
                        ? child.kind() == Browser.Kind.VARIABLE
                        : child.kind() != Browser.Kind.PROPERTY;
                if (!fits || !matches.test(own) || excluded.test(path)) {
                  passedOver.add(path);
                } else if (below.size() < Browser.MOST_NODES) {
                  visited.add(path);
                  below.add(new Step(child.node(), path, last && name.isEmpty() ? own : name));
                }
              });
    }
    return below;
  }

  private static String join(String above, String name) {
    return above.isEmpty() ? name : above + "/" + name;
  }

  private void take(Step variable) {
    NodeId earlier = variables.putIfAbsent(variable.name(), variable.node());
    if (earlier != null && !earlier.equals(variable.node())) {
      clashes.put(variable.path(), "another tag is called " + variable.name() + " too");
    }
  }

  /** By name. */
  Map<String, NodeId> variables() {
    return variables;
  }

  /** The paths of variables whose name was taken, with that as the reason. */
  Map<String, String> clashes() {
    return clashes;
  }

  /** The paths of folders that could not be browsed, with the status; the top one's is empty. */
  Map<String, String> withheld() {
    return withheld;
  }

  /** The paths of the variables and folders that were met and do not match. */
  Set<String> passedOver() {
    return passedOver;
  }
}
