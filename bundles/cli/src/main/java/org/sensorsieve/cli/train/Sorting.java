package org.sensorsieve.cli.train;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.cli.train.ColumnProfile.Tag;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.core.sort.RateGroups;

/**
 * A file's tags in groups that can witness each other, those that vibrate first.
 *
 * @param leftOut the tags that belong to none
 */
record Sorting(List<Group> groups, List<LeftOut> leftOut) {

  /**
   * A column with a reading in only one row of so many is logged at a pace of its own, as a level.
   */
  private static final double SPARSE = 4;

  /**
   * The tags of one model.
   *
   * @param inputs those among the tags that the user named as causes
   */
  record Group(ModelKind kind, double rate, List<String> tags, List<String> inputs) {}

  /**
   * Sorts the tags.
   *
   * @param inputs the names of known causes
   * @param allSlow whether to take what vibrates for a level too
   */
  static Sorting of(List<Tag> tags, List<String> inputs, boolean allSlow) {
    List<Tag> free = tags.stream().filter(tag -> !inputs.contains(tag.name())).toList();
    List<List<Tag>> vibrating = new ArrayList<>();
    List<Tag> slow = new ArrayList<>();
    for (List<Tag> part :
        free.stream()
            .filter(tag -> tag.nature().sensor())
            .collect(Collectors.groupingBy(Tag::part, TreeMap::new, Collectors.toList()))
            .values()) {
      double rate = fastest(part);
      List<Tag> moving =
          part.stream()
              .filter(tag -> tag.nature() == Nature.VIBRATION && SPARSE * tag.rate() > rate)
              .toList();
      List<Tag> alike = part.stream().filter(tag -> tag.rate() == rate).toList();
      boolean vibrates =
          !allSlow
              && (moving.size() >= ZoneTests.SMALLEST_POOL
                  || Nature.kindOf(alike.stream().map(Tag::nature).toList(), rate)
                      == ModelKind.VIBRATION);
      // A few levels among sensors that swing at their rate are more likely poor ones of those.
      boolean apart =
          alike.stream().filter(tag -> tag.nature() == Nature.SLOW).count()
              >= ZoneTests.SMALLEST_POOL;
      Map<Boolean, List<Tag>> sides =
          part.stream()
              .collect(
                  Collectors.partitioningBy(
                      tag -> vibrates && (moving.contains(tag) || (!apart && tag.rate() == rate))));
      vibrating.add(Objects.requireNonNull(sides.get(true)));
      slow.addAll(Objects.requireNonNull(sides.get(false)));
    }
    List<Group> groups = new ArrayList<>();
    vibrating.stream()
        .filter(set -> set.size() >= ZoneTests.SMALLEST_POOL)
        .sorted(Comparator.comparingInt(set -> -set.size()))
        .forEach(
            set ->
                groups.add(
                    new Group(ModelKind.VIBRATION, fastest(set), names(set.stream()), List.of())));
    // Training tells again what these are, at the group's rate and from all the data.
    List<String> shared =
        names(tags.stream().filter(tag -> inputs.contains(tag.name()) || tag.nature().input()));
    List<String> constant = names(free.stream().filter(tag -> tag.nature() == Nature.CONSTANT));
    for (List<Tag> set : RateGroups.ofLevels(slow, Tag::rate)) {
      if (set.size() < ZoneTests.SMALLEST_POOL) {
        continue;
      }
      boolean first = groups.stream().noneMatch(group -> group.kind() == ModelKind.SLOW);
      List<String> members =
          Stream.of(names(set.stream()), shared, first ? constant : List.<String>of())
              .flatMap(List::stream)
              .toList();
      groups.add(new Group(ModelKind.SLOW, RateGroups.middle(set).rate(), members, inputs));
    }
    Set<String> placed =
        groups.stream().flatMap(group -> group.tags().stream()).collect(Collectors.toSet());
    return new Sorting(
        groups,
        tags.stream()
            .filter(tag -> !placed.contains(tag.name()))
            .map(tag -> new LeftOut(tag.name(), reason(tag)))
            .toList());
  }

  private static String reason(Tag tag) {
    return tag.nature().sensor()
        ? "a sensor at " + Text.hertz(tag.rate()) + ", with too few like it to witness it"
        : tag.nature().words();
  }

  private static double fastest(List<Tag> tags) {
    return tags.stream().mapToDouble(Tag::rate).max().orElseThrow();
  }

  private static List<String> names(Stream<Tag> tags) {
    return tags.map(Tag::name).toList();
  }
}
