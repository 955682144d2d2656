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
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Limits;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.TimeUnits;
import org.sensorsieve.recordings.time.Cadence;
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
          "((sampl(e|ing)|scan|data|acq(uisition)?) ?(rate|freq(uency)?)|rate|fs|f s|sr|srate|sfreq|fsamp|abtastrate)( ?[\\[(]?(in )?hz[\\])]?)?");
  private static final Pattern STEP =
      Pattern.compile(
          "(dt|delta ?[tx]?|(time|sampl(e|ing)) ?(step|interval|period)|(wf )?increment)( ?[\\[(]?[mun]?s[\\])]?)?");
  private static final Pattern START =
      Pattern.compile("(wf )?start( ?(time|date|datetime|utc))?|t ?0|time ?stamp|date ?time|time");
  private static final Pattern NAMES =
      Pattern.compile(
          "((channel|chan|ch|sensor|signal|column|col|var(iable)?) ?)?(names?|labels?|ids)|channels|sensors|columns|tags|headers?|block\\d+ items");
  private static final Pattern UNIT = Pattern.compile("units?( string)?");
  private static final Pattern FACTOR = Pattern.compile("scale( ?factor)?");
  private static final Pattern OFFSET = Pattern.compile("(add ?)?offset");
  private static final Pattern FILL = Pattern.compile("fill ?value|missing ?value");
  private static final Pattern CALIBRATION =
      Pattern.compile("(gain|sensitivit(y|ie)|calibration|slope)s?( ?factors?)?");
  private static final List<Pattern> ALL = List.of(RATE, STEP, FACTOR, OFFSET, FILL, CALIBRATION);

  private final Input input;
  private final ArrayFile file;
  private final Map<Pattern, List<Variable>> byPattern = new HashMap<>();
  private final Map<String, Variable> byKey = new HashMap<>();
  private final Set<String> ownersOfSeries = new HashSet<>();

  /** From stored numbers to readings. */
  record Scale(double factor, double offset, double fill) {
    double apply(double stored) {
      return stored == fill ? Double.NaN : stored * factor + offset;
    }
  }

  Facts(Input input, ArrayFile file, List<Variable> series) {
    this.input = input;
    this.file = file;
    file.variables().stream()
        .filter(variable -> variable.size() == 1)
        .forEach(variable -> byKey.put(variable.key(), variable));
    for (Variable variable : series) {
      for (String path = variable.path();
          !path.isEmpty();
          path = path.substring(0, Math.max(0, path.lastIndexOf('/')))) {
        ownersOfSeries.add(path);
      }
    }
  }

  /** Whether a name is that of a fact, which may have an element for each channel. */
  static boolean isFact(Variable variable) {
    return ALL.stream().anyMatch(pattern -> pattern.matcher(variable.key()).matches());
  }

  /** The rate of each of an array's channels; NaN where the file does not tell. */
  double[] rates(Variable data, int channels) throws IOException {
    for (String key : List.of("fs %s", "%s fs", "rate %s", "%s rate")) {
      Variable own = byKey.get(String.format(Locale.ROOT, key, data.key()));
      if (own != null) {
        return plausible(numbers(own, channels));
      }
    }
    Optional<Variable> rate = nearest(data, RATE, channels, true);
    Optional<Variable> step = nearest(data, STEP, channels, true);
    if (step.isPresent()
        && (rate.isEmpty() || nearness(data, step.get()) > nearness(data, rate.get()))) {
      double unit =
          TimeUnits.seconds(step.get().key().replaceFirst("^dt", ""))
              .orElse(
                  TimeUnits.seconds(text(step.get(), UNIT, false))
                      .orElse(input.options().timeUnit().orElse(1)));
      return plausible(
          Arrays.stream(numbers(step.get(), channels)).map(dt -> 1 / (dt * unit)).toArray());
    }
    return rate.isEmpty() ? filled(channels, Double.NaN) : plausible(numbers(rate.get(), channels));
  }

  private static double[] plausible(double[] rates) {
    return Arrays.stream(rates)
        .map(rate -> Cadence.isPlausible(rate) ? Cadence.roundest(rate, 1e-7) : Double.NaN)
        .toArray();
  }

  /** The time of each channel's first sample; 0 where the file does not tell. */
  double[] starts(Variable data, int channels) throws IOException {
    Optional<Variable> start =
        nearest(data, START, channels, true)
            .filter(fact -> fact.size() == 1 || fact.key().matches(".*start.*|t ?0"));
    if (start.isEmpty()) {
      return new double[channels];
    }
    Variable fact = start.get();
    double[] starts;
    if (fact.kind() == Variable.Kind.TEXT) {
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
                            && (counting.local() || fact.kind() == Variable.Kind.TIME)
                        ? WallClock.utc(input, seconds)
                        : seconds;
                  })
              .toArray();
    }
    return Arrays.stream(starts).map(time -> Double.isNaN(time) ? 0 : time).toArray();
  }

  /** The names of so many channels, if the file has just so many. */
  Optional<List<String>> names(Variable data, long channels) throws IOException {
    List<Variable> lists =
        new ArrayList<>(
            file.variables().stream()
                .filter(
                    list ->
                        list.kind() == Variable.Kind.TEXT
                            && list.size() <= Limits.WIDTH
                            && nearness(data, list) > 0
                            && !list.key().matches(".*units?|.*class")
                            && (NAMES.matcher(list.key()).matches() || list.size() == channels))
                .toList());
    lists.sort(
        Comparator.<Variable, Boolean>comparing(list -> !NAMES.matcher(list.key()).matches())
            .thenComparingDouble(list -> -nearness(data, list)));
    for (Variable list : lists) {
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

  String unit(Variable data) throws IOException {
    return text(data, UNIT, data.key().matches("data|values?"));
  }

  /** The name that stands with a vector, or beside it. */
  String name(Variable data, boolean beside) throws IOException {
    return text(data, NAMES, beside);
  }

  private String text(Variable data, Pattern pattern, boolean beside) throws IOException {
    Optional<Variable> fact =
        named(pattern).stream()
            .filter(
                text ->
                    text.kind() == Variable.Kind.TEXT
                        && text.size() == 1
                        && (text.parent().equals(data.path())
                            || (beside && text.parent().equals(data.parent()))))
            .findFirst();
    return fact.isEmpty() ? "" : ColumnNames.tidy(String.join("", file.texts(fact.get())));
  }

  /**
   * Each channel's scale. The attributes of the CF conventions always count. Other names count only
   * for whole numbers, for readings in floating point have mostly been scaled already.
   */
  List<Scale> scales(Variable data, int channels) throws IOException {
    boolean counts = data.kind() == Variable.Kind.WHOLE;
    Predicate<Variable> applies =
        fact ->
            fact.isNumeric()
                && (counts
                    || (fact.parent().equals(data.path())
                        && fact.key().matches("scale factor|add offset")));
    Optional<Variable> factor = nearest(data, FACTOR, channels, counts).filter(applies);
    Optional<Variable> offset =
        nearest(data, OFFSET, channels, counts)
            .filter(applies)
            .filter(fact -> factor.isPresent() || fact.key().startsWith("add"));
    Optional<Variable> fill = nearest(data, FILL, 1, false).filter(Variable::isNumeric);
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
    double missing = fill.isEmpty() ? Double.NaN : numbers(fill.get(), 1)[0];
    return IntStream.range(0, channels)
        .mapToObj(c -> new Scale(factors[c], offsets[c], missing))
        .toList();
  }

  /** The fact that stands nearest to an array. Two that are as near and disagree tell nothing. */
  private Optional<Variable> nearest(Variable data, Pattern pattern, int channels, boolean fromAfar)
      throws IOException {
    List<Variable> found =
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

  private List<Variable> named(Pattern pattern) {
    return byPattern.computeIfAbsent(
        pattern,
        p ->
            file.variables().stream()
                .filter(
                    fact -> fact.kind() != Variable.Kind.UNREAD && p.matcher(fact.key()).matches())
                .toList());
  }

  /**
   * Highest for an array's own attribute, then for its groups', then for groups of settings; 0 for
   * another array's.
   */
  private double nearness(Variable data, Variable fact) {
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

  private double[] numbers(Variable fact, int channels) throws IOException {
    double[] numbers = filled((int) fact.size(), Double.NaN);
    if (fact.kind() == Variable.Kind.TEXT) {
      List<String> texts = file.texts(fact);
      Arrays.setAll(
          numbers,
          i ->
              i < texts.size()
                  ? Numbers.POINT.parse(texts.get(i).replaceFirst("(?i) ?(hz|s)$", "").strip())
                  : Double.NaN);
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
