package org.sensorsieve.recordings.arrays;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.ChannelSet;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.TimeLooks;

/** Makes channels of a file's arrays: of each vector, and of each column or row of a matrix. */
public final class ArrayRecording {
  /** The samples lie along a matrix's longer side, if it is so many times longer. */
  private static final int LONGER = 4;

  private static final Pattern GENERIC = Pattern.compile("data|values?|y|samples|signal");
  private static final List<String> DATE_VECTOR =
      List.of("year", "month", "day", "hour", "minute", "second");

  private final Input input;
  private final ArrayFile file;
  private final List<NamedArray> chosen;
  private final Facts facts;
  private final List<Channel> channels = new ArrayList<>();
  private final List<Origin> origins = new ArrayList<>();

  /** Where a channel's samples are: in a column of an array, or in a row. */
  private record Origin(NamedArray variable, boolean inRow, int index, Facts.Scale scale) {}

  private ArrayRecording(Input input, ArrayFile file) {
    this.input = input;
    this.file = file;
    chosen = Choice.of(input, file.variables());
    long shortest = chosen.stream().mapToLong(NamedArray::longest).min().orElseThrow();
    facts =
        new Facts(
            input,
            file,
            file.variables().stream()
                .filter(
                    v ->
                        !v.isAttribute()
                            && (v.longest() >= shortest || v.size() > 1000)
                            && v.isNumeric())
                .toList());
  }

  public static Recording open(Input input, ArrayFile.Opener opener) throws IOException {
    List<Channel> channels;
    List<Origin> origins;
    try (ArrayFile file = opener.open()) {
      ArrayRecording found = new ArrayRecording(input, file);
      found.addAll();
      channels = found.channels;
      origins = found.origins;
    }
    return ChannelSet.open(
        input,
        channels,
        targets -> {
          try (ArrayFile file = opener.open()) {
            for (List<Integer> together :
                targets.keySet().stream()
                    .collect(Collectors.groupingBy(c -> origins.get(c).variable))
                    .values()) {
              read(
                  input,
                  file,
                  together.stream().map(origins::get).toList(),
                  together.stream().map(targets::get).toList());
            }
          }
        });
  }

  private void addAll() throws IOException {
    for (NamedArray variable : chosen) {
      if (variable.columns() == 1) {
        addVector(variable);
      } else {
        addMatrix(variable);
      }
    }
    Set<Long> lengths = channels.stream().map(Channel::length).collect(Collectors.toSet());
    Set<NamedArray> taken = Set.copyOf(chosen);
    for (NamedArray other : file.variables()) {
      if (!taken.contains(other)
          && !other.isAttribute()
          && other.size() > 1
          && other.kind() != NamedArray.Kind.UNREAD
          && (lengths.contains(other.rows())
              || (Choice.isTime(other)
                  && chosen.stream().anyMatch(v -> v.parent().equals(other.parent()))))) {
        addAuxiliary(other);
      }
    }
  }

  private void addVector(NamedArray vector) throws IOException {
    boolean generic =
        GENERIC.matcher(vector.key()).matches()
            && !vector.parent().isEmpty()
            && chosen.stream().filter(other -> other.parent().equals(vector.parent())).count() == 1;
    String name = facts.name(vector, generic);
    if (name.isEmpty()) {
      name =
          generic ? vector.parent().substring(vector.parent().lastIndexOf('/') + 1) : vector.name();
    }
    add(vector, false, List.of(name));
  }

  private void addMatrix(NamedArray matrix) throws IOException {
    boolean inRows = sensorsInRows(matrix);
    long count = inRows ? matrix.rows() : matrix.columns();
    SizeLimits.checkWidth(input, count, "sensors");
    String prefix = chosen.size() == 1 ? "" : matrix.name();
    Optional<List<String>> stated = facts.names(matrix, count);
    if (stated.isEmpty() && count > 2) {
      // The names may leave out a first column of times.
      stated =
          facts
              .names(matrix, count - 1)
              .filter(names -> startsWithAClock(matrix, inRows))
              .map(names -> Stream.concat(Stream.of("time"), names.stream()).toList());
    }
    List<String> names =
        stated.orElseGet(
            () ->
                IntStream.rangeClosed(1, (int) count)
                    .mapToObj(c -> prefix.isEmpty() ? "" : prefix + "/" + c)
                    .toList());
    int first = channels.size();
    add(matrix, inRows, names);
    for (NamedArray flags : file.variables()) {
      if (flags.parent().equals(matrix.parent())
          && !flags.equals(matrix)
          && flags.rows() == matrix.rows()
          && flags.columns() == matrix.columns()
          && flags.kind() != NamedArray.Kind.TEXT
          && flags.kind() != NamedArray.Kind.UNREAD
          && Quality.isName(flags.name())
          && !flags.key().equals("q")) {
        for (int c = 0; c < count; c++) {
          addQuality(flags, inRows, c, first + c);
        }
      }
    }
  }

  private void addQuality(NamedArray flags, boolean inRows, int index, int owner) {
    Channel own = channels.get(owner);
    channels.add(
        Channel.unbroken(
                own.group(), flags.name(), Channel.Role.AUXILIARY, own.length(), Double.NaN, 0, "")
            .qualifying(owner));
    origins.add(new Origin(flags, inRows, index, Facts.Scale.AS_STORED));
  }

  private boolean startsWithAClock(NamedArray matrix, boolean inRows) {
    double[] head = new double[(int) Math.min(100, inRows ? matrix.columns() : matrix.rows())];
    ArrayFile.Block block = new ArrayFile.Block(0, head.length, 0, 1);
    try {
      file.read(
          matrix,
          inRows ? block.transposed() : block,
          (row, column, value) -> head[(int) (row + column)] = value);
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    return TimeLooks.isClock(head, true);
  }

  /** The user's word; else what the times or the names fit; else the longer side is the samples. */
  private boolean sensorsInRows(NamedArray matrix) throws IOException {
    if (!input.options().sensorsIn().isEmpty()) {
      return input.options().sensorsIn().equals("rows");
    }
    long rows = matrix.rows();
    long columns = matrix.columns();
    LongPredicate timed =
        length -> file.variables().stream().anyMatch(v -> Choice.isTime(v) && v.rows() == length);
    if (timed.test(rows) != timed.test(columns)) {
      return timed.test(columns);
    }
    boolean namedRows = facts.names(matrix, rows).isPresent();
    if (namedRows != facts.names(matrix, columns).isPresent()) {
      return namedRows;
    }
    if (matrix.longest() >= LONGER * Math.min(rows, columns)) {
      return columns > rows;
    }
    long expected =
        input.options().names().isEmpty()
            ? input.options().expected().size()
            : input.options().names().size();
    if ((expected == rows) != (expected == columns)) {
      return expected == rows;
    }
    throw input.error(
        "The sensors of "
            + matrix
            + " could be its columns or its rows. Give --sensors-in columns or --sensors-in rows.");
  }

  private void add(NamedArray variable, boolean inRows, List<String> names) throws IOException {
    double[] rates = facts.rates(variable, names.size());
    double[] starts = facts.starts(variable, names.size());
    List<Facts.Scale> scales = facts.scales(variable, names.size());
    String unit = facts.unit(variable);
    for (int c = 0; c < names.size(); c++) {
      channels.add(
          Channel.unbroken(
              variable.parent(),
              names.get(c),
              Channel.Role.NUMBERS,
              inRows ? variable.columns() : variable.rows(),
              rates[c],
              starts[c],
              ColumnNames.isTime(names.get(c)) && names.size() > 1 ? "" : unit));
      origins.add(new Origin(variable, inRows, c, scales.get(c)));
    }
  }

  /** An array that is as long as the readings, and may hold their times or qualities. */
  private void addAuxiliary(NamedArray variable) throws IOException {
    Channel.Role role =
        variable.kind() == NamedArray.Kind.TIME ? Channel.Role.LOCAL_TIME : Channel.Role.AUXILIARY;
    if (variable.kind() == NamedArray.Kind.TEXT) {
      Optional<Stamp> first =
          variable.columns() > 1 || variable.size() > ArrayFile.MOST_TEXTS
              ? Optional.empty()
              : file.texts(variable).stream()
                  .limit(1)
                  .flatMap(text -> Stamp.parse(text.strip()).stream())
                  .findFirst();
      if (first.isEmpty()) {
        return;
      }
      if (first.get().order().equals("?") && input.options().dateOrder().isEmpty()) {
        throw input.error(
            "The dates in "
                + variable
                + " could have the day or the month first. Give --date-order dmy or --date-order mdy.");
      }
      role = first.get().zoned() ? Channel.Role.UTC : Channel.Role.LOCAL_TIME;
    }
    List<String> names =
        Choice.isDateVector(variable)
            ? DATE_VECTOR
            : variable.columns() > 1
                ? List.of()
                : List.of(variable.key().equals("axis1") ? "time" : variable.name());
    for (int c = 0; c < names.size(); c++) {
      channels.add(
          Channel.unbroken(
              variable.parent(),
              names.get(c),
              role,
              variable.rows(),
              Double.NaN,
              0,
              facts.unit(variable)));
      origins.add(
          new Origin(
              variable,
              false,
              c,
              Choice.isTime(variable) ? facts.unscaled(variable) : Facts.Scale.AS_STORED));
    }
  }

  /** Reads channels of one array. */
  private static void read(Input input, ArrayFile file, List<Origin> origins, List<Target> targets)
      throws IOException {
    NamedArray variable = origins.get(0).variable;
    if (!file.variables().contains(variable)) {
      throw input.error("It changed while it was read. Try again.");
    }
    if (variable.kind() == NamedArray.Kind.TEXT) {
      List<String> texts = file.texts(variable);
      for (long i = targets.get(0).from(); i < Math.min(texts.size(), targets.get(0).to()); i++) {
        targets
            .get(0)
            .put(
                i,
                Stamp.parse(texts.get((int) i).strip())
                    .map(stamp -> stamp.epoch(input.options().dateOrder()))
                    .orElse(Double.NaN));
      }
      return;
    }
    IntSummaryStatistics indexes = origins.stream().mapToInt(Origin::index).summaryStatistics();
    int[] wanted = new int[indexes.getMax() + 1];
    Arrays.fill(wanted, -1);
    for (int i = 0; i < origins.size(); i++) {
      wanted[origins.get(i).index] = i;
    }
    boolean inRows = origins.get(0).inRow;
    ArrayFile.Block block =
        new ArrayFile.Block(
            targets.stream().mapToLong(Target::from).min().orElseThrow(),
            targets.stream().mapToLong(Target::to).max().orElseThrow(),
            indexes.getMin(),
            wanted.length);
    file.read(
        variable,
        inRows ? block.transposed() : block,
        (row, column, value) -> {
          int i = wanted[(int) (inRows ? row : column)];
          if (i >= 0) {
            targets.get(i).put(inRows ? column : row, origins.get(i).scale.apply(value));
          }
        });
  }
}
