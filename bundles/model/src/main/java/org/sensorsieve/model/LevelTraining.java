package org.sensorsieve.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.model.Traits;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.sort.Nature;

/**
 * Prepares the model of slow tags. It is the healthy rows themselves, cleaned and cut into zones
 * and folds: the group test fits each pool to them when it first meets it.
 */
final class LevelTraining {
  /** A window is four of these. */
  static final int FRAME = 3;

  /** Stretches that are kept of a long record are several times the longest thermal lag. */
  private static final int CHUNK = 384;

  /** More empty rows than these end a stretch. */
  private static final int LONGEST_PAUSE = 48;

  /** Values kept in memory, within limits on the rows. */
  private static final long VALUES = 5_000_000;

  private static final int LEAST_KEPT = 6 * CHUNK;
  private static final int MOST_KEPT = 64 * CHUNK;

  private static final int FEWEST_ROWS = 200;
  private static final int FOLDS = 4;
  private static final int MOST_INPUTS = 12;

  /** Slow tags have long outages. One with less than this share of the usual rows is left out. */
  private static final double LEAST_PRESENT = 0.05;

  private final List<String> names;
  private final double rate;
  private final List<String> warnings = new ArrayList<>();
  private final List<LeftOut> leftOut = new ArrayList<>();
  private final List<Window> stretches = new ArrayList<>();

  private LevelTraining(List<Recording> recordings, List<String> names, Progress progress) {
    this.names = names;
    long rows = Math.max(LEAST_KEPT, Math.min(MOST_KEPT, VALUES / Math.max(1, names.size())));
    for (Recording recording : recordings) {
      progress.report(
          "Reading " + recording.name(),
          0.5 * stretches.size() / (stretches.size() + recordings.size()));
      TrainingData.requireRate(recording, recordings.get(0));
      int[] columns = TrainingData.columns(recording, names);
      Reservoir reservoir = new Reservoir(rows / recordings.size(), CHUNK, StoredRows::of);
      recording.read(CHUNK, chunk -> reservoir.accept(chunk.select(columns)));
      reservoir.stretches().stream()
          .map(StoredRows::window)
          .map(Outages::blanked)
          .forEach(this::addWithoutPauses);
    }
    rate = recordings.get(0).rate();
    stretches.removeIf(stretch -> stretch.length() < 4 * FRAME);
    if (rows() < FEWEST_ROWS) {
      throw new InputException(
          "Too little data to train on: "
              + rows()
              + " rows, and slow tags need at least "
              + FEWEST_ROWS
              + ". Record for longer.");
    }
  }

  static Model identify(List<Recording> recordings, TrainingOptions options, Progress progress) {
    if (options.supplied().isPresent() || options.order().isPresent()) {
      throw new InputException(
          "An order or matrices describe vibration, and these are slow tags. Leave the option out, or choose the kind \"vibration\".");
    }
    return new LevelTraining(recordings, TrainingData.allNames(recordings), progress)
        .model(options, recordings.get(0));
  }

  /** The model's zones, with the rows of these recordings. */
  static List<Zone> condition(Model model, List<Recording> recordings, Progress progress) {
    LevelTraining training = new LevelTraining(recordings, model.sensors(), progress);
    int[] all = IntStream.range(0, model.sensors().size()).toArray();
    training.clean();
    training.stretches.replaceAll(model.traits()::unwrapped);
    List<List<HeldOut>> folds = folds(training.scaled(all, model.scales()));
    return model.zones().stream()
        .map(zone -> zone(zone.sensors(), zone.judged(), zone.inputs(), folds))
        .toList();
  }

  private Model model(TrainingOptions options, Recording first) {
    clean();
    List<Integer> inputs = new ArrayList<>();
    List<Integer> sensors = new ArrayList<>(sort(options.inputs(), inputs));
    Map<Integer, Integer> statistics = LoggerStatistics.of(sensors, names, this::values);
    sensors.removeAll(statistics.keySet());
    if (sensors.size() < ZoneTests.SMALLEST_POOL) {
      throw new InputException(
          "Training needs at least "
              + ZoneTests.SMALLEST_POOL
              + " usable sensors, and there are "
              + sensors.size()
              + "."
              + ChannelAudit.inWords(leftOut));
    }
    List<Integer> kept =
        Stream.of(sensors, inputs, statistics.keySet()).flatMap(Collection::stream).toList();
    int[] tags = kept.stream().mapToInt(s -> s).toArray();
    List<String> keptNames = kept.stream().map(names::get).toList();
    stretches.replaceAll(stretch -> stretch.select(tags));
    SensorNames columns = new SensorNames(first.sensors());
    List<String> units = keptNames.stream().map(name -> first.unit(columns.indexOf(name))).toList();
    int zoned = sensors.size() + inputs.size();
    Map<Integer, Double> turns = new TreeMap<>();
    Predicate<String> named = options.angles().matcher();
    for (int s = 0; s < zoned; s++) {
      int sensor = s;
      Angles.turn(values(s), units.get(s), named.test(keptNames.get(s)))
          .ifPresent(turn -> turns.put(sensor, turn));
    }
    Traits traits =
        new Traits(
            Angles.of(turns, this::values),
            statistics.entrySet().stream()
                .collect(
                    Collectors.toMap(
                        e -> kept.indexOf(e.getKey()), e -> kept.indexOf(e.getValue()))));
    stretches.replaceAll(traits::unwrapped);
    int[] all = IntStream.range(0, tags.length).toArray();
    List<Double> scales = Arrays.stream(all).mapToObj(s -> Samples.deviation(values(s))).toList();
    List<StoredRows> scaled = scaled(all, scales);
    List<List<HeldOut>> folds = folds(scaled);
    List<Zone> zones = new ArrayList<>();
    for (Zoning.Members members :
        Zoning.split(keptNames.subList(0, sensors.size()), scaled, List.of(4 * FRAME - 1))) {
      List<Integer> channels = new ArrayList<>(members.sensors());
      IntStream.range(sensors.size(), zoned).forEach(channels::add);
      zones.add(zone(channels, members.judged(), inputs.size(), folds));
    }
    return new Model(
        keptNames,
        scales,
        rate,
        FRAME,
        zones,
        List.of(),
        new TrainingReport(rows(), List.of(), List.of(), leftOut, warnings),
        ModelKind.SLOW,
        units,
        List.of(),
        traits);
  }

  /** Returns the sensors, and fills in the inputs. */
  private List<Integer> sort(List<String> named, List<Integer> inputs) {
    SensorNames columns = new SensorNames(names);
    for (String name : named) {
      if (columns.indexOf(name) < 0) {
        throw new InputException(
            "The input " + name + " is not among the slow tags: " + SensorNames.some(names) + ".");
      }
    }
    Set<Integer> chosen = named.stream().map(columns::indexOf).collect(Collectors.toSet());
    if (chosen.size() > MOST_INPUTS) {
      throw new InputException(
          "A model takes at most " + MOST_INPUTS + " inputs, not " + chosen.size() + ".");
    }
    List<Integer> candidates = new ArrayList<>();
    int room = MOST_INPUTS - chosen.size();
    for (int s = 0; s < names.size(); s++) {
      Nature nature = Nature.of(values(s), rate);
      if (nature != Nature.CONSTANT && (chosen.contains(s) || (nature.input() && room-- > 0))) {
        inputs.add(s);
      } else if (nature.sensor()) {
        candidates.add(s);
      } else {
        leftOut.add(
            new LeftOut(
                names.get(s), Samples.missing(values(s)) == rows() ? "empty" : nature.words()));
      }
    }
    int[] audited = candidates.stream().mapToInt(s -> s).toArray();
    ChannelAudit audit =
        new ChannelAudit(
            candidates.stream().map(names::get).toList(),
            stretches.stream().map(w -> StoredRows.of(w.select(audited))).toList(),
            LEAST_PRESENT,
            Optional.empty());
    leftOut.addAll(audit.leftOut());
    return Arrays.stream(audit.kept()).mapToObj(candidates::get).toList();
  }

  /** Files may lie months apart, and the rows between them hold nothing. */
  private void addWithoutPauses(Window stretch) {
    int[] filled =
        IntStream.range(0, stretch.length())
            .filter(
                t ->
                    IntStream.range(0, stretch.sensors())
                        .anyMatch(s -> Double.isFinite(stretch.value(s, t))))
            .toArray();
    for (int first = 0, next = 1; next <= filled.length; next++) {
      if (next == filled.length || filled[next] - filled[next - 1] > LONGEST_PAUSE) {
        stretches.add(stretch.slice(filled[first], filled[next - 1] + 1));
        first = next;
      }
    }
  }

  private void clean() {
    List<double[]> tags = IntStream.range(0, names.size()).mapToObj(this::values).toList();

    for (int tag = 0; tag < tags.size(); tag++) {
      warnings.addAll(WildValues.remove(names.get(tag), tags.get(tag)));
    }
    Window all = Window.adopt(Instant.EPOCH, rate, tags.toArray(double[][]::new));
    for (int k = 0, from = 0; k < stretches.size(); from += stretches.get(k++).length()) {
      stretches.set(
          k,
          all.slice(from, from + stretches.get(k).length()).startingAt(stretches.get(k).start()));
    }
  }

  private double[] values(int tag) {
    return stretches.stream()
        .flatMapToDouble(w -> Arrays.stream(w.channel(tag)))
        .map(v -> Double.isFinite(v) ? v : Double.NaN)
        .toArray();
  }

  private int rows() {
    return stretches.stream().mapToInt(Window::length).sum();
  }

  private List<StoredRows> scaled(int[] tags, List<Double> scales) {
    return stretches.stream().map(w -> StoredRows.of(w.select(tags)).over(scales)).toList();
  }

  /** Unbroken quarters, since neighbouring rows are far from independent. */
  private static List<List<HeldOut>> folds(List<StoredRows> stretches) {
    return Folds.byTime(stretches, FOLDS, 4 * FRAME).stream()
        .map(fold -> fold.stream().map(StoredRows::window).map(HeldOut::of).toList())
        .toList();
  }

  private static Zone zone(
      List<Integer> channels, int judged, int inputs, List<List<HeldOut>> folds) {
    int[] own = channels.stream().mapToInt(s -> s).toArray();
    return new Zone(
        channels,
        judged,
        inputs,
        0,
        StateSpace.NONE,
        folds.stream()
            .map(fold -> new Fold(StateSpace.NONE, fold.stream().map(w -> w.select(own)).toList()))
            .toList());
  }
}
