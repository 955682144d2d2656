package org.sensorsieve.cli.archive;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The options of every verb that reads recordings. The reader gives them their meaning. */
public final class FileOptions {
  private final PrintWriter err;

  @ArgGroup(validate = false, heading = "%nReading files (needed only if a message asks):%n")
  private Given given = new Given();

  private Period period = new Period();

  public FileOptions(PrintWriter err) {
    this.err = err;
  }

  public Recording open(Path file) {
    return Services.load(RecordingReader.class)
        .open(file, given.asMap(), warning -> Text.warn(err, warning));
  }

  /** Finds the recordings in files. */
  public List<RecordingReader.Entry> find(List<Path> files, Wanted wanted) {
    return period.within(
        Services.load(RecordingReader.class).find(files, options(wanted)),
        period.isGiven() ? zone() : ZoneOffset.UTC);
  }

  /** From now on, only this part of the recordings is found. */
  public void limitTo(Period part) {
    period = part;
  }

  private Map<String, String> options(Wanted wanted) {
    Map<String, String> options = given.asMap();
    options.putAll(wanted.options());
    return options;
  }

  /** Finds the same recordings with only the columns of a list, if there is one. */
  public Temperatures temperatures(List<Path> files, Optional<String> columns) {
    return temperatures(files, columns, given.asMap());
  }

  /** The same for a model, so that their times get the unit that its sensors' times get. */
  Temperatures temperatures(List<Path> files, Optional<String> columns, double rate) {
    return temperatures(files, columns, options(Wanted.ALL.at(ModelKind.VIBRATION, rate)));
  }

  private static Temperatures temperatures(
      List<Path> files, Optional<String> columns, Map<String, String> options) {
    columns.ifPresent(list -> options.put("sensors", list));
    return new Temperatures(
        columns.isEmpty() ? List.of() : Services.load(RecordingReader.class).find(files, options));
  }

  /** The columns that an option's list picks in one of the recordings; none if it was not given. */
  public List<String> named(
      String option, List<Path> files, Optional<String> list, String recording) {
    if (list.isEmpty()) {
      return List.of();
    }
    Map<String, String> options = given.asMap();
    options.put("sensors", list.get());
    try {
      return Services.load(RecordingReader.class).find(files, options).stream()
          .filter(entry -> entry.name().equals(recording))
          .flatMap(entry -> entry.openByRate(toldLater -> {}).stream())
          .flatMap(part -> part.sensors().stream())
          .toList();
    } catch (InputException problem) {
      throw new InputException(
          String.valueOf(problem.getMessage()).replace("--sensors", option), problem);
    }
  }

  /** The zone of times that name none. */
  public ZoneId zone() {
    String zone = given.asMap().getOrDefault("zone", "UTC");
    try {
      return ZoneId.of(zone.strip());
    } catch (DateTimeException problem) {
      throw new InputException(
          "--zone must be such as Europe/Oslo or +01:00, not " + zone + ".", problem);
    }
  }

  /** That of {@code --zone}, if it was given. */
  Optional<ZoneId> givenZone() {
    return given.zone == null ? Optional.empty() : Optional.of(zone());
  }

  boolean picksSensors() {
    return given.sensors != null;
  }

  /** A class of its own, so that the help shows these under one heading. */
  static final class Given {
    @Option(
        names = "--sensors",
        paramLabel = "LIST",
        description = "Use only these: names, patterns (acc*) or positions (1-18), with commas.")
    @Nullable String sensors;

    @Option(
        names = "--rate",
        paramLabel = "HZ",
        description = "Samples a second, for a file without times.")
    @Nullable String rate;

    @Option(
        names = "--names",
        paramLabel = "LIST",
        description = "Names for the columns, in place of a header.")
    @Nullable String names;

    @Option(
        names = "--header-line",
        paramLabel = "N",
        description = "The line that holds the names; 0 for none.")
    @Nullable String headerLine;

    @Option(
        names = "--time-column",
        paramLabel = "NAME",
        description = "The column of times, by name or number, or 'none'.")
    @Nullable String timeColumn;

    @Option(
        names = "--time-unit",
        paramLabel = "UNIT",
        description = "Of times that are numbers: ns, us, ms, s, min, h or d.")
    @Nullable String timeUnit;

    @Option(
        names = "--date-order",
        paramLabel = "ORDER",
        description = "How to read 01/02/03: dmy, mdy or ymd.")
    @Nullable String dateOrder;

    @Option(names = "--sort", description = "Put the rows in order of time.")
    boolean sort;

    @Option(
        names = "--separator",
        paramLabel = "CHAR",
        description = "Between cells: one character, 'tab' or 'space'.")
    @Nullable String separator;

    @Option(
        names = "--decimal",
        paramLabel = "MARK",
        description = "The decimal mark: point or comma.")
    @Nullable String decimal;

    @Option(
        names = "--encoding",
        paramLabel = "NAME",
        description = "Such as windows-1251, GBK or Shift_JIS.")
    @Nullable String encoding;

    @Option(
        names = "--missing",
        paramLabel = "LIST",
        description =
            "More cells that mean 'no value'; 'none' keeps -9999 and its like as numbers.")
    @Nullable String missing;

    @Option(
        names = "--good-quality",
        paramLabel = "LIST",
        description = "The quality codes that mean good, or 'any'.")
    @Nullable String goodQuality;

    @Option(
        names = "--zone",
        paramLabel = "ZONE",
        description = "Of times that name none, such as Europe/Berlin. Default: UTC.")
    @Nullable String zone;

    @Option(
        names = "--tag-column",
        paramLabel = "LIST",
        description = "The columns that name each row's sensor, or 'none'.")
    @Nullable String tagColumn;

    @Option(
        names = "--array",
        paramLabel = "LIST",
        description = "The arrays of a MAT, HDF5 or NumPy file that hold the readings.")
    @Nullable String array;

    @Option(
        names = "--sensors-in",
        paramLabel = "SIDE",
        description = "Whether an array's sensors are its columns or rows.")
    @Nullable String sensorsIn;

    @Option(
        names = "--channel-files",
        paramLabel = "PATTERN",
        description = "How files of one channel each are named, such as run*_{sensor}.csv.")
    @Nullable String channelFiles;

    @Option(names = "--align", description = "Put channels that start apart at their own times.")
    boolean align;

    private Map<String, String> asMap() {
      Map<String, String> options = new HashMap<>();
      BiConsumer<String, @Nullable String> put =
          (key, value) -> options.compute(key, (same, old) -> value);
      put.accept("sensors", sensors);
      put.accept("rate", rate);
      put.accept("names", names);
      put.accept("header-line", headerLine);
      put.accept("time-column", timeColumn);
      put.accept("time-unit", timeUnit);
      put.accept("date-order", dateOrder);
      put.accept("sort", sort ? "true" : null);
      put.accept("separator", separator);
      put.accept("decimal", decimal);
      put.accept("encoding", encoding);
      put.accept("missing", missing);
      put.accept("good-quality", goodQuality);
      put.accept("zone", zone);
      put.accept("tag-column", tagColumn);
      put.accept("array", array);
      put.accept("sensors-in", sensorsIn);
      put.accept("channel-files", channelFiles);
      put.accept("align", align ? "true" : null);
      return options;
    }
  }
}
