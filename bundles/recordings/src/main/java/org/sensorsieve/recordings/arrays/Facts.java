package org.sensorsieve.recordings.arrays;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TimeUnits;
import org.sensorsieve.recordings.time.Counting;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.WallClock;

/**
 * What a file's small arrays and attributes say about a large one: its rate, start, names and
 * scale.
 */
final class Facts {
  private static final Pattern RATE =
      Pattern.compile(
          "((sampl(e|ing)|scan|data|acq(uisition)?) ?(rate|freq(uency)?)|rate|fs|f s|sr|srate|sfreq|fsamp|abtastrate)( ?[\\[(]?(in )?k?hz[\\])]?)?");
  private static final Pattern STEP =
      Pattern.compile(
          "(dt|delta ?[tx]?|(time|sampl(e|ing)) ?(step|interval|period)|(wf )?increment)( ?[\\[(]?[mun]?s[\\])]?)?");
  private static final Pattern START =
      Pattern.compile("(wf )?start( ?(time|date|datetime|utc))?|t ?0|time ?stamp|date ?time|time");
  private static final Pattern NAMES =
      Pattern.compile(
          "((channel|chan|ch|sensor|signal|station|column|col|var(iable)?) ?)?(names?|labels?|ids)|channels|sensors|columns|tags|headers?|block\\d+ items");
  private static final Pattern UNIT = Pattern.compile("units?( string)?");
  private static final Pattern FACTOR = Pattern.compile("scale( ?factor)?");
  private static final Pattern OFFSET = Pattern.compile("(add ?)?offset");
  private static final Pattern FILL = Pattern.compile("(storage )?fill ?value|missing ?value");
  private static final Pattern RANGE = Pattern.compile("valid (range|min|max)");

  /** A unit of rate at the end of a text, and its prefix. */
  private static final Pattern HERTZ = Pattern.compile("([kKmM]?) ?(?i:hz|sps|sa?/s)[\\])]?$");

  /** A struct of settings beside the array whose name begins alike. */
  private static final Pattern HEADER = Pattern.compile("(?i)(.+?)[ _]?(header|info|meta(data)?)");

  private static final Pattern CALIBRATION =
      Pattern.compile("(gain|sensitivit(y|ie)|calibration|slope)s?( ?factors?)?");
  private static final List<Pattern> ALL = List.of(RATE, STEP, FACTOR, OFFSET, FILL, CALIBRATION);

  private final Input input;
  private final ArrayFile file;
  private final Map<Pattern, List<NamedArray>> byPattern = new HashMap<>();
  private final Map<String, NamedArray> byKey = new HashMap<>();
  private final Set<String> ownersOfSeries = new HashSet<>();

  /** From stored numbers to readings. */
  record Scale(double factor, double offset, Absence stored, Absence scaled) {
    static final Scale AS_STORED = new Scale(1, 0, Absence.NONE, Absence.NONE);

    double apply(double number) {
      double reading = number * factor + offset;
      return stored.has(number) || scaled.has(reading) ? Double.NaN : reading;
    }
  }

  Facts(Input input, ArrayFile file, List<NamedArray> series) {
    this.input = input;
    this.file = file;
    file.variables().stream()
        .filter(variable -> variable.size() == 1)
        .forEach(variable -> byKey.put(variable.key(), variable));
    for (NamedArray variable : series) {
      for (String path = variable.path();
          !path.isEmpty();
          path = path.substring(0, Math.max(0, path.lastIndexOf('/')))) {
        ownersOfSeries.add(path);
      }
    }
  }

  /** Whether a name is that of a fact, which may have an element for each channel. */
  static boolean isFact(NamedArray variable) {
    return ALL.stream().anyMatch(pattern -> pattern.matcher(variable.key()).matches());
  }

  /** The rate of each of an array's channels; NaN where the file does not tell. */
  double[] rates(NamedArray data, int channels) throws IOException {
    for (String key : List.of("fs %s", "%s fs", "rate %s", "%s rate")) {
      NamedArray own = byKey.get(String.format(Locale.ROOT, key, data.key()));
      if (own != null) {
        return hertz(own, channels);
      }
    }
    Optional<NamedArray> rate = nearest(data, RATE, channels, true);
    Optional<NamedArray> step = nearest(data, STEP, channels, true);
    if (step.isPresent()
        && (rate.isEmpty() || nearness(data, step.get()) > nearness(data, rate.get()))) {
      double unit =
          TimeUnits.seconds(step.get().key().replaceFirst("^dt", ""))
              .orElse(
                  TimeUnits.seconds(unitOf(step.get()))
                      .orElse(input.options().timeUnit().orElse(1)));
      return plausible(
          Arrays.stream(numbers(step.get(), channels)).map(dt -> 1 / (dt * unit)).toArray());
    }
    return rate.isEmpty() ? filled(channels, Double.NaN) : hertz(rate.get(), channels);
  }

  private double[] hertz(NamedArray rate, int channels) throws IOException {
    Matcher unit = HERTZ.matcher(rate.key().matches(".*k ?hz.?") ? "kHz" : unitOf(rate));
    double factor =
        switch (unit.find() ? unit.group(1) : "") {
          case "k", "K" -> 1e3;
          case "M" -> 1e6;
          case "m" -> 1e-3;
          default -> 1;
        };
    return plausible(Arrays.stream(numbers(rate, channels)).map(value -> value * factor).toArray());
  }

  /** The unit of a setting: after its number, in its attribute, or beside it as in "fs_unit". */
  private String unitOf(NamedArray fact) throws IOException {
    String own =
        fact.kind() == NamedArray.Kind.TEXT && fact.size() == 1
            ? String.join("", file.texts(fact)).strip()
            : "";
    NamedArray beside = byKey.getOrDefault(fact.key() + " unit", byKey.get(fact.key() + " units"));
    if (!own.equals(withoutUnit(own))) {
      return own.substring(withoutUnit(own).length()).strip();
    }
    return beside != null
            && beside.kind() == NamedArray.Kind.TEXT
            && beside.parent().equals(fact.parent())
        ? String.join("", file.texts(beside))
        : text(fact, UNIT, false);
  }

  private static String withoutUnit(String text) {
    return text.strip().replaceFirst("(?i)(?<=\\d) ?([km]?(hz|sps|sa?/s)|[mµun]?s)$", "");
  }

  private static double[] plausible(double[] rates) {
    return Arrays.stream(rates)
        .map(rate -> Rates.isPlausible(rate) ? Rates.roundest(rate, 1e-7) : Double.NaN)
        .toArray();
  }

  /** The time of each channel's first sample; 0 where the file does not tell. */
  double[] starts(NamedArray data, int channels) throws IOException {
    Optional<NamedArray> start =
        nearest(data, START, channels, true)
            .filter(fact -> fact.size() == 1 || fact.key().matches(".*start.*|t ?0"));
    if (start.isEmpty()) {
      return new double[channels];
    }
    NamedArray fact = start.get();
    double[] starts;
    if (fact.kind() == NamedArray.Kind.TEXT) {
      List<String> texts = file.texts(fact);
      String order = input.options().dateOrder();
      starts =
          IntStream.range(0, channels)
              .mapToDouble(
                  c ->
                      Stamp.parse(texts.isEmpty() ? "" : texts.get(c % texts.size()).strip())
                          .filter(stamp -> !stamp.order().equals("?") || !order.isEmpty())
                          .map(stamp -> WallClock.utc(input, stamp, order))
                          .orElse(0.0))
              .toArray();
    } else {
      starts =
          Arrays.stream(numbers(fact, channels))
              .map(
                  count -> {
                    Counting counting = Counting.ofOne(count);
                    double seconds = counting.seconds(count);
                    return Epochs.isDate(seconds)
                            && (counting.local() || fact.kind() == NamedArray.Kind.TIME)
                        ? WallClock.utc(input, seconds)
                        : seconds;
                  })
              .toArray();
    }
    return Arrays.stream(starts).map(time -> Double.isNaN(time) ? 0 : time).toArray();
  }

  /** The names of so many channels, if the file has just so many. */
  Optional<List<String>> names(NamedArray data, long channels) throws IOException {
    List<NamedArray> lists =
        new ArrayList<>(
            file.variables().stream()
                .filter(
                    list ->
                        list.kind() == NamedArray.Kind.TEXT
                            && list.size() <= SizeLimits.WIDTH
                            && nearness(data, list) > 0
                            && !list.key().matches(".*units?|.*class")
                            && (NAMES.matcher(list.key()).matches() || list.size() == channels))
                .toList());
    lists.sort(
        Comparator.<NamedArray, Boolean>comparing(list -> !NAMES.matcher(list.key()).matches())
            .thenComparingDouble(list -> -nearness(data, list)));
    for (NamedArray list : lists) {
      List<String> texts = file.texts(list);
      List<String> names =
          (texts.size() == 1 ? List.of(texts.get(0).split("[,;\\t\\n]", -1)) : texts)
              .stream().map(ColumnNames::tidy).toList();
      if (names.size() == channels
          && !names.contains("")
          && Set.copyOf(names).size() == channels
          && Stamp.parse(names.get(0)).isEmpty()) {
        return Optional.of(names);
      }
    }
    return Optional.empty();
  }

  String unit(NamedArray data) throws IOException {
    return text(data, UNIT, data.key().matches("data|values?"));
  }

  /** The name that stands with a vector, or beside it. */
  String name(NamedArray data, boolean beside) throws IOException {
    return text(data, NAMES, beside);
  }

  private String text(NamedArray data, Pattern pattern, boolean beside) throws IOException {
    Optional<NamedArray> fact =
        named(pattern).stream()
            .filter(
                text ->
                    text.kind() == NamedArray.Kind.TEXT
                        && text.size() == 1
                        && (text.parent().equals(data.path())
                            || isHeaderOf(text.parent(), data)
                            || (beside && text.parent().equals(data.parent()))))
            .findFirst();
    return fact.isEmpty() ? "" : ColumnNames.tidy(String.join("", file.texts(fact.get())));
  }

  private static boolean isHeaderOf(String path, NamedArray data) {
    Matcher header = HEADER.matcher(path);
    return header.matches()
        && data.path().startsWith(header.group(1))
        && data.path().substring(header.group(1).length()).matches("(?i)[ _]?(data|values?)");
  }

  /** The numbers of an array's own attributes that mean "no value". */
  private Absence absence(NamedArray data, Predicate<NamedArray> chosen) throws IOException {
    DoubleStream.Builder marks = DoubleStream.builder();
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (NamedArray fact : Stream.concat(named(FILL).stream(), named(RANGE).stream()).toList()) {
      if (fact.parent().equals(data.path())
          && fact.size() > 0
          && fact.isNumeric()
          && chosen.test(fact)) {
        double[] numbers = numbers(fact, (int) fact.size());
        switch (fact.key()) {
          case "valid min" -> least = numbers[0];
          case "valid max" -> most = numbers[0];
          case "valid range" -> {
            least = numbers[0];
            most = numbers.length > 1 ? numbers[1] : most;
          }
          default -> Arrays.stream(numbers).forEach(marks::add);
        }
      }
    }
    return new Absence(marks.build().toArray(), least, most);
  }

  /** For an array of times, which is read as it is but for those that are absent. */
  Scale unscaled(NamedArray data) throws IOException {
    return new Scale(1, 0, absence(data, fact -> true), Absence.NONE);
  }

  /**
   * Each channel's scale. The attributes of the CF conventions always count. Other names count only
   * for whole numbers, for readings in floating point have mostly been scaled already.
   */
  List<Scale> scales(NamedArray data, int channels) throws IOException {
    boolean counts = data.kind() == NamedArray.Kind.WHOLE;
    Predicate<NamedArray> applies =
        fact ->
            fact.isNumeric()
                && (counts
                    || (fact.parent().equals(data.path())
                        && fact.key().matches("scale factor|add offset")));
    Optional<NamedArray> factor = nearest(data, FACTOR, channels, counts).filter(applies);
    Optional<NamedArray> offset =
        nearest(data, OFFSET, channels, counts)
            .filter(applies)
            .filter(fact -> factor.isPresent() || fact.key().startsWith("add"));

    if (factor.isPresent() && !factor.get().parent().equals(data.path())) {
      input.warn(
          "Its whole numbers are multiplied by "
              + Input.quote(factor.get().name())
              + offset.map(fact -> ", and " + Input.quote(fact.name()) + " is added").orElse("")
              + ".");
    }
    if (counts && factor.isEmpty()) {
      nearest(data, CALIBRATION, channels, true)
          .ifPresent(
              fact ->
                  input.warn(
                      "Its whole numbers are read as they are: it does not tell how to apply "
                          + Input.quote(fact.name())
                          + "."));
    }
    double[] factors = factor.isEmpty() ? filled(channels, 1) : numbers(factor.get(), channels);
    double[] offsets = offset.isEmpty() ? filled(channels, 0) : numbers(offset.get(), channels);
    // Packed numbers have their range in their own type, or else in that of the readings.
    Predicate<NamedArray> ofReadings =
        fact ->
            counts && fact.kind() == NamedArray.Kind.REAL && RANGE.matcher(fact.key()).matches();
    Absence stored = absence(data, ofReadings.negate());
    Absence scaled = absence(data, ofReadings);
    return IntStream.range(0, channels)
        .mapToObj(c -> new Scale(factors[c], offsets[c], stored, scaled))
        .toList();
  }

  /** The fact that stands nearest to an array. Two that are as near and disagree tell nothing. */
  private Optional<NamedArray> nearest(
      NamedArray data, Pattern pattern, int channels, boolean fromAfar) throws IOException {
    List<NamedArray> found =
        named(pattern).stream()
            .filter(
                fact ->
                    (fact.size() == 1 || fact.size() == channels)
                        && !fact.equals(data)
                        && (fromAfar
                            ? nearness(data, fact) > 0
                            : fact.parent().equals(data.path())))
            .sorted(Comparator.comparingDouble(fact -> -nearness(data, fact)))
            .limit(2)
            .toList();
    boolean rivals =
        found.size() == 2
            && nearness(data, found.get(0)) == nearness(data, found.get(1))
            && pattern != START
            && !Arrays.equals(numbers(found.get(0), channels), numbers(found.get(1), channels));
    return rivals ? Optional.empty() : found.stream().findFirst();
  }

  private List<NamedArray> named(Pattern pattern) {
    return byPattern.computeIfAbsent(
        pattern,
        p ->
            file.variables().stream()
                .filter(
                    fact ->
                        fact.kind() != NamedArray.Kind.UNREAD && p.matcher(fact.key()).matches())
                .toList());
  }

  /**
   * Highest for an array's own attribute, then for its groups', then for groups of settings; 0 for
   * another array's.
   */
  private double nearness(NamedArray data, NamedArray fact) {
    String owner = fact.parent();
    if (owner.isEmpty() || (data.path() + "/").startsWith(owner + "/")) {
      return 1 + owner.length();
    }
    for (; !owner.isEmpty(); owner = owner.substring(0, Math.max(0, owner.lastIndexOf('/')))) {
      if (data.path().startsWith(owner + "/")) {
        break;
      }
      if (ownersOfSeries.contains(owner)) {
        return 0;
      }
    }
    return 0.5 + owner.length();
  }

  private double[] numbers(NamedArray fact, int channels) throws IOException {
    double[] numbers = filled((int) fact.size(), Double.NaN);
    if (fact.kind() == NamedArray.Kind.TEXT) {
      List<String> texts = file.texts(fact);
      Arrays.setAll(
          numbers,
          i -> i < texts.size() ? Numbers.POINT.parse(withoutUnit(texts.get(i))) : Double.NaN);
    } else {
      file.read(
          fact,
          new ArrayFile.Block(0, fact.rows(), 0, fact.columns()),
          (row, column, value) -> numbers[(int) (row * fact.columns() + column)] = value);
    }
    return numbers.length == channels ? numbers : filled(channels, numbers[0]);
  }

  private static double[] filled(int count, double value) {
    return DoubleStream.generate(() -> value).limit(count).toArray();
  }
}
