package org.sensorsieve.recordings.archive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.input.ByteSource;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.ReadOptions;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.SlowTagGrid;

/**
 * Finds the files of one channel each that make a recording together. One sensor alone cannot be
 * checked.
 */
final class ChannelFiles {
  /**
   * Unreadable files that are tried before files of an extension are taken to hold whole
   * recordings.
   */
  private static final int TRIES = 3;

  /** Dated files belong together if they start within so many seconds, or samples. */
  private static final double NEAR_SECONDS = 10;

  private static final double NEAR_SAMPLES = 1000;

  /** Some headers give the date of the first row where the name would be. */
  private static final Pattern UNTELLING =
      Pattern.compile("(?i)column1|data|y|samples|signal|\\W*\\d{4}-\\d\\d-\\d\\d[-\\d:.TZ ]*\\W*");

  private static final int PIECE = 4096;

  private ChannelFiles() {}

  /**
   * A file of a set.
   *
   * @param label its sensor's name, or empty where the file tells that itself
   */
  record Member(Zips.Stored file, String label) {}

  /** A file that holds one sensor. The start is NaN if it is not dated. */
  private record Single(Zips.Stored file, String sensor, double rate, double start) {
    String folder() {
      return FileNames.folder(FileNames.path(file.source()));
    }

    String stem() {
      return FileNames.stem(file.source());
    }
  }

  /** The sets by a pattern in which {sensor} stands for what differs within a set. */
  static Collection<List<Member>> byPattern(List<Zips.Stored> files, String pattern) {
    int at = pattern.indexOf(ReadOptions.SENSOR);
    Pattern named =
        Pattern.compile(
            "(?i)((?:.*/)?"
                + Selection.glob(pattern.substring(0, at), "[^/]")
                + ")([^/]+?)("
                + Selection.glob(pattern.substring(at + ReadOptions.SENSOR.length()), "[^/]")
                + ")");
    Map<List<String>, List<Member>> sets = new LinkedHashMap<>();
    for (Zips.Stored file : files) {
      Matcher parts = named.matcher(FileNames.path(file.source()));
      if (parts.matches()) {
        sets.computeIfAbsent(List.of(parts.group(1), parts.group(3)), key -> new ArrayList<>())
            .add(new Member(file, parts.group(2)));
      }
    }
    return sets.values();
  }

  /**
   * The sets by content and name. Where the first file of an extension has several sensors, no
   * other is opened.
   */
  static Collection<List<Member>> found(
      List<Zips.Stored> files, Function<ByteSource, Recording> opener) {
    List<Single> singles = new ArrayList<>();
    for (List<Zips.Stored> alike :
        files.stream()
            .collect(
                Collectors.groupingBy(
                    file -> FileNames.extension(file.source()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      int before = singles.size();
      for (int i = 0;
          i < alike.size() && alike.size() > 1 && (singles.size() > before || i < TRIES);
          i++) {
        if (!probe(alike.get(i), opener, singles) && singles.size() == before) {
          break;
        }
      }
    }
    Map<String, Long> sensors =
        singles.stream().collect(Collectors.groupingBy(Single::sensor, Collectors.counting()));
    Predicate<Single> telling =
        single ->
            sensors.size() > 1
                && !UNTELLING.matcher(single.sensor).matches()
                && !ColumnNames.isValue(single.sensor);
    Function<Single, String> label =
        single -> telling.test(single) ? single.sensor : FileNames.ofTheChannel(single.stem());
    // A folder in which all files are of one sensor is that sensor's folder.
    Map<String, Set<String>> labels =
        singles.stream()
            .collect(
                Collectors.groupingBy(
                    Single::folder, Collectors.mapping(label, Collectors.toSet())));
    Map<List<String>, List<Labelled>> scopes = new LinkedHashMap<>();
    for (Single single : singles) {
      boolean ownFolder = labels.getOrDefault(single.folder(), Set.of()).size() == 1;
      String name =
          ownFolder && !telling.test(single)
              ? FileNames.ofTheChannel(FileNames.leaf(single.folder()))
              : label.apply(single);
      String record =
          !Double.isNaN(single.start)
              ? ""
              : telling.test(single) && single.stem().contains(name)
                  ? single.stem().replace(name, "")
                  : FileNames.ofTheRecord(single.stem());
      scopes
          .computeIfAbsent(
              List.of(
                  ownFolder ? FileNames.folder(single.folder()) : single.folder(),
                  record,
                  Boolean.toString(Double.isNaN(single.start))),
              key -> new ArrayList<>())
          .add(new Labelled(single, name, telling.test(single)));
    }
    return scopes.values().stream()
        .flatMap(scope -> split(scope, opener).stream())
        .filter(set -> set.size() > 1)
        .map(ChannelFiles::members)
        .toList();
  }

  private record Labelled(Single single, String label, boolean told) {}

  /** Adds the file if it has one sensor; false if it has several. */
  private static boolean probe(
      Zips.Stored file, Function<ByteSource, Recording> opener, List<Single> singles) {
    try {
      Recording recording = opener.apply(file.source());
      if (recording.sensors().size() > 1) {
        return false;
      }
      singles.add(
          new Single(
              file,
              recording.sensors().get(0),
              recording.rate(),
              recording.began().map(Epochs::seconds).orElse(Double.NaN)));
      return true;
    } catch (InputException unreadable) {
      // It is left by itself, and says what is wrong when it is opened.
      return true;
    }
  }

  /** A new set begins where a sensor comes again, or much later and not beside a slow one. */
  private static List<List<Labelled>> split(
      List<Labelled> scope, Function<ByteSource, Recording> opener) {
    Map<Single, Double> ends = new HashMap<>();
    BiPredicate<Single, Single> beside =
        (earlier, later) ->
            Math.max(earlier.rate, later.rate) <= 1 / SlowTagGrid.SHORTEST_STEP
                && later.start < ends.computeIfAbsent(earlier, file -> end(file, opener));
    List<List<Labelled>> sets = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    double start = Double.NaN;
    for (Labelled file :
        scope.stream().sorted(Comparator.comparingDouble(file -> file.single.start)).toList()) {
      if (sets.isEmpty()
          || taken.contains(file.label)
          || (file.single.start - start > Math.max(NEAR_SECONDS, NEAR_SAMPLES / file.single.rate)
              && sets.get(sets.size() - 1).stream()
                  .noneMatch(earlier -> beside.test(earlier.single, file.single)))) {
        sets.add(new ArrayList<>());
        taken.clear();
        start = file.single.start;
      }
      taken.add(file.label);
      sets.get(sets.size() - 1).add(file);
    }
    return sets;
  }

  /** The time of a file's last sample, which takes a pass over it. */
  private static double end(Single single, Function<ByteSource, Recording> opener) {
    double[] end = {single.start};
    try {
      opener
          .apply(single.file.source())
          .read(PIECE, window -> end[0] = Epochs.seconds(window.time(window.length() - 1)));
      return end[0];
    } catch (InputException unreadable) {
      // It says what is wrong when it is read in earnest.
      return end[0];
    }
  }

  private static List<Member> members(List<Labelled> set) {
    List<Labelled> sorted =
        set.stream().sorted(Comparator.comparing(file -> FileNames.natural(file.label))).toList();
    List<String> labels =
        FileNames.withoutCommonWords(sorted.stream().map(Labelled::label).toList());
    return IntStream.range(0, sorted.size())
        .mapToObj(
            i -> new Member(sorted.get(i).single.file, sorted.get(i).told ? "" : labels.get(i)))
        .toList();
  }
}
