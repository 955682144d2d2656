package org.sensorsieve.diagnosis.vet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds where sensors were wrong in the data that a model keeps. Slow tags are screened first. A
 * robust look at each zone then raises suspicions, and the pipeline of a model that lacks the
 * suspected data judges it. So no stretch vouches for itself, and only what would raise a flag is
 * left out.
 */
public final class Vetting {
  /** A model needs so many folds to tell its errors. */
  private static final int FEWEST_FOLDS = 2;

  private final GroupTestService groupTests;
  private final Function<Model, Pipeline> pipelines;
  private final Executor workers;

  public Vetting(
      GroupTestService groupTests, Function<Model, Pipeline> pipelines, Executor workers) {
    this.groupTests = groupTests;
    this.pipelines = pipelines;
    this.workers = workers;
  }

  /** Takes a model of one condition, as it was identified from a {@link RecordingAxis}. */
  public List<Mask> masks(Model model, Progress progress) {
    boolean slow = model.kind() == ModelKind.SLOW;
    List<Mask> gross =
        slow ? flags(model, model.zones(), new ScreenPass(model)::round, Progress.NONE) : List.of();
    Model screened = blanked(model, gross);
    List<ZoneTests> tests = groupTests.prepare(screened).get(0);
    List<List<ZoneTests.Suspicion>> suspicions =
        Parallel.map(tests.size(), workers, z -> tests.get(z).suspicions());
    List<Mask> suspected = new ArrayList<>();
    List<Zone> doubted = new ArrayList<>();
    List<Zone> trial = new ArrayList<>();
    for (int z = 0; z < tests.size(); z++) {
      Zone zone = screened.zones().get(z);
      List<Mask> own =
          suspicions.get(z).stream()
              .map(
                  s ->
                      new Mask(zone.sensors().get(s.channel()), s.from(), s.to(), Optional.empty()))
              .toList();
      Zone without = slow ? blanked(zone, own) : cut(zone, own);
      if (suspicions.get(z).stream().anyMatch(s -> s.channel() < zone.judged())
          && without.folds().size() >= FEWEST_FOLDS) {
        suspected.addAll(own);
        doubted.add(zone);
        trial.add(without);
      }
    }
    if (trial.isEmpty()) {
      return byRecording(gross, model);
    }
    Pipeline pipeline = pipelines.apply(model.withZones(trial, model.scales()));
    List<Mask> flagged =
        flags(
            model,
            doubted,
            window -> {
              Diagnosis round = pipeline.diagnose(window);
              return new ScreenPass.Round(round.verdicts(), round.unheld());
            },
            progress);
    // A suspected window of vibration names only its worst sensor.
    BiPredicate<Mask, Mask> agree =
        (one, other) ->
            (!slow || one.sensor() == other.sensor()) && one.meets(other.from(), other.to());
    List<Mask> confirmed =
        flagged.stream()
            .filter(flag -> suspected.stream().anyMatch(mask -> agree.test(mask, flag)))
            .toList();
    Stream<Mask> wider =
        suspected.stream()
            .filter(
                mask ->
                    confirmed.stream()
                        .anyMatch(
                            flag -> flag.sensor() == mask.sensor() && agree.test(mask, flag)));
    return byRecording(
        Mask.merged(Stream.of(gross.stream(), confirmed.stream(), wider).flatMap(masks -> masks)),
        model);
  }

  /**
   * Masks of vibration that reach over the data which lies between the kept windows, and beyond the
   * last. One wrong window that is learnt widens a limit for good.
   */
  public static List<Mask> widened(List<Mask> masks, Model model) {
    long kept = kept(model.zones().get(0)).size();
    Duration reach =
        Duration.ofMillis(Math.round(1e3 * model.report().samples() / kept / model.rate()));
    return masks.stream()
        .map(
            mask ->
                new Mask(
                    mask.sensor(), mask.from().minus(reach), mask.to().plus(reach), mask.flag()))
        .toList();
  }

  /**
   * Whether all sensors can do without the masked times. In a large network, some sensor may be
   * wrong at any time.
   */
  public static boolean canGoWhole(List<Mask> masks, Model model) {
    List<HeldOut> kept = kept(model.zones().get(0));
    long lost =
        kept.stream()
            .filter(rows -> masks.stream().anyMatch(mask -> mask.meets(rows.start(), rows.end())))
            .count();
    return model.zones().size() == 1 || 2 * lost <= kept.size();
  }

  /** A model of slow tags without the masked readings. */
  public static Model blanked(Model model, List<Mask> masks) {
    return masks.isEmpty()
        ? model
        : model.withZones(
            model.zones().stream().map(zone -> blanked(zone, masks)).toList(), model.scales());
  }

  /** The same with each scale the deviation of what is left. */
  public static Model rescaled(Model model) {
    double[] factors = new double[model.sensors().size()];
    Arrays.fill(factors, 1);
    for (Zone zone : model.zones()) {
      List<Window> stretches =
          zone.folds().stream().flatMap(fold -> fold.heldOut().stream()).toList();
      for (int c = 0; c < zone.judged(); c++) {
        int channel = c;
        double left =
            Samples.deviation(
                stretches.stream()
                    .flatMapToDouble(w -> Arrays.stream(w.channel(channel)))
                    .toArray());
        factors[zone.sensors().get(c)] = left > 0 ? left : 1;
      }
    }
    return model.withZones(
        model.zones().stream()
            .map(
                zone ->
                    changed(zone, rows -> scaled(rows, c -> 1 / factors[zone.sensors().get(c)])))
            .toList(),
        IntStream.range(0, factors.length)
            .mapToObj(s -> model.scales().get(s) * factors[s])
            .toList());
  }

  private static Zone blanked(Zone zone, List<Mask> masks) {
    return changed(
        zone,
        given -> {
          Window rows = given;
          for (Mask mask : masks) {
            int channel = zone.sensors().indexOf(mask.sensor());
            rows = channel < 0 ? rows : mask.blank(rows, channel);
          }
          return rows;
        });
  }

  private static Zone changed(Zone zone, UnaryOperator<Window> change) {
    return with(
        zone,
        zone.folds().stream()
            .map(
                fold ->
                    new Fold(
                        fold.system(),
                        fold.heldOut().stream().map(change).map(HeldOut::of).toList())));
  }

  /** Vibration needs all sensors at once, so the suspected windows go whole. */
  private static Zone cut(Zone zone, List<Mask> masks) {
    return with(
        zone,
        zone.folds().stream()
            .map(
                fold ->
                    new Fold(
                        fold.system(),
                        fold.stretches().stream()
                            .filter(
                                stretch ->
                                    masks.stream()
                                        .noneMatch(mask -> mask.from().equals(stretch.start())))
                            .toList()))
            .filter(fold -> !fold.stretches().isEmpty()));
  }

  private static List<HeldOut> kept(Zone zone) {
    return zone.folds().stream().flatMap(fold -> fold.stretches().stream()).toList();
  }

  private static Zone with(Zone zone, Stream<Fold> folds) {
    return new Zone(
        zone.sensors(), zone.judged(), zone.inputs(), zone.order(), zone.system(), folds.toList());
  }

  private static Window scaled(Window rows, IntToDoubleFunction factor) {
    double[][] channels = new double[rows.sensors()][];
    Arrays.setAll(
        channels,
        c -> Arrays.stream(rows.channel(c)).map(v -> v * factor.applyAsDouble(c)).toArray());
    return Window.adopt(rows.start(), rows.rate(), channels);
  }

  /** Plays the data that some zones keep to a judge, and gathers its flags. */
  private static List<Mask> flags(
      Model model, List<Zone> zones, Function<Window, ScreenPass.Round> judge, Progress progress) {
    List<List<HeldOut>> kept = zones.stream().map(Vetting::kept).toList();
    // A slow fault may end early in the next window, which then passes.
    Duration after =
        model.kind() == ModelKind.SLOW
            ? Duration.ofMillis(Math.round(1e3 * model.window() / model.rate()))
            : Duration.ZERO;
    Map<List<Object>, Mask> flags = new HashMap<>();
    for (int k = 0; k < kept.get(0).size(); k++) {
      progress.report("Checking the training data", (double) k / kept.get(0).size());
      int index = k;
      Window rows = whole(model, zones, z -> kept.get(z).get(index));
      int count =
          Math.max(rows.length() < model.shortestWindow() ? 0 : 1, rows.length() / model.window());
      for (int w = 0; w < count; w++) {
        Parallel.checkInterrupt();
        Window window = rows.slice(w * rows.length() / count, (w + 1) * rows.length() / count);
        ScreenPass.Round round = judge.apply(window);
        for (int s = 0; s < model.sensors().size(); s++) {
          Verdict flag = round.held().get(s);
          if (flag.status() == Status.FAULTY
              && round.unheld().get(s).status() == Status.FAULTY
              && !model.traits().statistics().containsKey(s)) {
            Instant onset = flag.fault().orElseThrow().onset();
            flags.put(
                List.of(s, onset),
                new Mask(s, onset, window.time(window.length()).plus(after), Optional.of(flag)));
          }
        }
      }
    }
    return Mask.merged(flags.values().stream());
  }

  /** One stretch in the sensors' units, with no readings of those that are in none of the zones. */
  private static Window whole(Model model, List<Zone> zones, IntFunction<HeldOut> stretch) {
    double[] nothing = new double[stretch.apply(0).length()];
    Arrays.fill(nothing, Double.NaN);
    double[][] channels = new double[model.sensors().size()][];
    Arrays.fill(channels, nothing);
    for (int z = 0; z < zones.size(); z++) {
      List<Integer> sensors = zones.get(z).sensors();
      Window own = scaled(stretch.apply(z).window(), c -> model.scales().get(sensors.get(c)));
      IntStream.range(0, sensors.size()).forEach(c -> channels[sensors.get(c)] = own.channel(c));
    }
    return Window.adopt(stretch.apply(0).start(), model.rate(), channels);
  }

  /**
   * Cuts the masks where recordings end. Of vibration a model keeps only some windows, so a mask
   * there reaches to the next that was seen sound.
   */
  private static List<Mask> byRecording(List<Mask> masks, Model model) {
    Map<Integer, List<HeldOut>> recordings =
        kept(model.zones().get(0)).stream()
            .collect(Collectors.groupingBy(stretch -> RecordingAxis.recording(stretch.start())));
    Stream.Builder<Mask> cut = Stream.builder();
    for (List<HeldOut> stretches : recordings.values()) {
      for (Mask mask : masks) {
        for (int k = 0; k < stretches.size(); k++) {
          Instant start = stretches.get(k).start();
          Instant end = stretches.get(k).end();
          if (mask.meets(start, end)) {
            Instant from =
                mask.from().isAfter(start)
                    ? mask.from()
                    : k == 0 || model.kind() == ModelKind.SLOW ? start : stretches.get(k - 1).end();
            Instant to =
                mask.to().isBefore(end)
                    ? mask.to()
                    : k + 1 == stretches.size() ? end : stretches.get(k + 1).start();
            cut.add(new Mask(mask.sensor(), from, to, mask.flag()));
          }
        }
      }
    }
    return Mask.merged(cut.build());
  }
}
