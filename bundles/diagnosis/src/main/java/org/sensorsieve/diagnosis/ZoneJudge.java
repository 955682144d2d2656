package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * Judges one zone round after round: strategy, confirmation, the kind of each fault, and whether
 * the model fits.
 */
final class ZoneJudge {
  /** A round's verdicts on the zone's own sensors, by their index in the model. */
  record Result(Map<Integer, Verdict> verdicts, List<PoolTest> tests, Optional<String> misfit) {}

  private final Model model;
  private final Zone zone;
  private final ZoneTests tests;
  private final Search search;
  private final PipelineOptions options;
  private final Levels levels;
  private final StructureWatch structure = new StructureWatch();
  private final Delay misfitDelay;
  private String misfitReason = "";
  private List<Integer> trusted;

  ZoneJudge(
      Model model,
      Zone zone,
      ZoneTests tests,
      Search search,
      PipelineOptions options,
      Levels levels) {
    this.model = model;
    this.zone = zone;
    this.tests = tests;
    this.search = search;
    this.options = options;
    this.levels = levels;
    misfitDelay = new Delay(options.onDelay(), options.offDelay());
    trusted = IntStream.range(0, zone.sensors().size() - zone.inputs()).boxed().toList();
  }

  Zone zone() {
    return zone;
  }

  /**
   * Takes the zone's channels from a window of the whole model, and the screen's verdicts on it.
   */
  Look look(Window whole, Map<Integer, Verdict> screened) {
    Window window = whole.select(zone.sensors().stream().mapToInt(i -> i).toArray());
    Map<Integer, Verdict> byChannel = new HashMap<>();
    for (int c = 0; c < zone.sensors().size(); c++) {
      Verdict verdict = screened.get(zone.sensors().get(c));
      if (verdict != null) {
        byChannel.put(c, verdict);
      }
    }
    return new Look(window, tests.observe(window), byChannel);
  }

  /** One round without the sensors that are out, which are given by their index in the model. */
  Result judge(
      Set<Integer> out,
      Set<Integer> faultyElsewhere,
      Function<List<Integer>, Look> looks,
      boolean fresh) {
    List<Integer> candidates =
        IntStream.range(0, zone.sensors().size() - zone.inputs())
            .filter(
                c ->
                    !out.contains(zone.sensors().get(c))
                        && (c < zone.judged() || !faultyElsewhere.contains(zone.sensors().get(c))))
            .boxed()
            .toList();
    List<PoolTest> log = new ArrayList<>();
    Map<Integer, Verdict> verdicts =
        fresh || !options.confirm()
            ? new HashMap<>()
            : steps(looks.apply(candidates), candidates, log);
    List<Integer> available = candidates.stream().filter(c -> !verdicts.containsKey(c)).toList();
    Round round = new Round(zone, tests, options, available, looks, fresh, log);
    if (available.size() < ZoneTests.SMALLEST_POOL) {
      available.forEach(
          c ->
              verdicts.put(
                  c,
                  Verdict.unknown(
                      name(c),
                      "Fewer than "
                          + ZoneTests.SMALLEST_POOL
                          + " sensors have usable data, too few to compare.")));
      trusted = available;
    } else if (!fresh && !looks.apply(available).observation().testable(array(available))) {
      available.forEach(
          c ->
              verdicts.put(
                  c, Verdict.unknown(name(c), "Too many samples are missing in this window.")));
    } else if (options.confirm()) {
      confirm(round, search.run(round), verdicts);
    } else {
      accept(round, search.run(round), verdicts);
    }
    verdicts.putAll(round.screened());
    Map<Integer, Verdict> own = new HashMap<>();
    verdicts.forEach(
        (c, verdict) -> {
          if (c < zone.judged()) {
            own.put(zone.sensors().get(c), verdict);
          }
        });
    return new Result(
        own, round.log(), misfitDelay.raised() ? Optional.of(misfitReason) : Optional.empty());
  }

  /** Reconstructions, without their level, of those of the sensors that are judged here. */
  Map<Integer, Estimate> reconstruct(Window whole, Set<Integer> sensors) {
    List<Integer> targets =
        IntStream.range(0, zone.judged())
            .filter(c -> sensors.contains(zone.sensors().get(c)))
            .boxed()
            .toList();
    Map<Integer, Estimate> estimates = new HashMap<>();
    if (!targets.isEmpty()) {
      Look look = look(whole, Map.of());
      List<Integer> present = Arrays.stream(witnesses(look)).boxed().toList();
      targets.stream()
          .collect(
              Collectors.groupingBy(
                  target -> present.stream().filter(c -> !c.equals(target)).toList()))
          .forEach(
              (witnesses, group) -> {
                if (!witnesses.isEmpty()) {
                  look.observation()
                      .reconstruct(array(witnesses), array(group))
                      .forEach((c, estimate) -> estimates.put(zone.sensors().get(c), estimate));
                }
              });
    }
    return estimates;
  }

  private void accept(Round round, Findings findings, Map<Integer, Verdict> verdicts) {
    Instant start = round.latest().map(look -> look.window().start()).orElse(Instant.EPOCH);
    for (int c : round.available()) {
      double probability = findings.probabilities().get(c);
      boolean tested =
          round.log().stream().anyMatch(test -> test.sensors().contains(zone.sensors().get(c)));
      verdicts.put(
          c,
          findings.faulty().contains(c)
              ? Verdicts.faulty(
                  name(c),
                  probability,
                  new Fault(FaultKind.OTHER, 0, start),
                  "The pools that hold it test positive; it was not confirmed.")
              : tested
                  ? Verdicts.ok(name(c), probability)
                  : Verdict.unknown(name(c), "It was in no pool."));
    }
    trusted = round.available().stream().filter(c -> !findings.faulty().contains(c)).toList();
  }

  private void confirm(Round round, Findings findings, Map<Integer, Verdict> verdicts) {
    Confirmation confirmation = new Confirmation(round, findings);
    trusted = List.copyOf(confirmation.trusted());
    round
        .latest()
        .ifPresent(
            look -> {
              int[] witnesses = witnesses(look);
              structure.add(
                  witnesses.length < 2 ? List.of() : look.observation().modeShifts(witnesses));
            });
    Convictions convictions =
        new Convictions(confirmation.convicted(), this::witnesses, this::name);
    Map<Integer, Signature> signatures = convictions.signatures();
    verdicts.putAll(convictions.verdicts());
    Optional<String> misfit = misfit(confirmation, convictions);
    misfit.ifPresent(reason -> misfitReason = reason);
    misfitDelay.add(misfit.isPresent());
    boolean doubted = misfit.isPresent() || misfitDelay.raised();
    for (int c : round.available()) {
      Signature signature = signatures.get(c);
      if (confirmation.cleared(c) && !misfitDelay.raised()) {
        verdicts.put(
            c, Verdicts.ok(name(c), Verdicts.probability(round.cleared().getOrDefault(c, 0.0))));
      } else if (doubted && (signature == null || !signature.sensorOnly())) {
        verdicts.put(c, Verdict.unknown(name(c), "The model no longer fits the structure."));
      } else if (signature == null) {
        verdicts.put(c, Verdict.unknown(name(c), "The tests of this round could not decide."));
      }
    }
    List<Double> probabilities = new ArrayList<>(findings.probabilities());
    verdicts.forEach(
        (c, verdict) ->
            probabilities.set(
                c,
                verdict.status() == Status.UNKNOWN ? probabilities.get(c) : verdict.probability()));
    search.confirmed(new Findings(probabilities, signatures.keySet()));
  }

  private Optional<String> misfit(Confirmation confirmation, Convictions convictions) {
    if (!confirmation.restored()) {
      return structure
          .stirred()
          .or(() -> Optional.of("The sensors still disagree after half of them are set aside."));
    }
    boolean ambiguous =
        convictions.signatures().values().stream().anyMatch(signature -> !signature.sensorOnly());
    return (ambiguous ? structure.stirred() : structure.changed()).or(convictions::structural);
  }

  /** Convicts the sensors whose level stepped in a look although their neighbours saw nothing. */
  private Map<Integer, Verdict> steps(Look look, List<Integer> candidates, List<PoolTest> log) {
    List<Integer> stepped =
        candidates.stream().filter(c -> Step.isLikely(look.window().channel(c))).toList();
    Map<Integer, Verdict> verdicts = new HashMap<>();
    if (!stepped.isEmpty() && 2 * stepped.size() < candidates.size()) {
      int[] steady = array(candidates.stream().filter(c -> !stepped.contains(c)).toList());
      look.observation()
          .reconstruct(steady, array(stepped))
          .forEach(
              (c, estimate) ->
                  Step.find(look.window().channel(c), estimate.signal().channel(0))
                      .ifPresent(
                          step -> {
                            Verdict verdict = step.verdict(name(c), look.window());
                            verdicts.put(c, verdict);
                            if (c < zone.judged()) {
                              levels.shifted(
                                  zone.sensors().get(c),
                                  step.before(),
                                  step.before() + step.height(),
                                  verdict);
                            }
                          }));
      log.add(
          new PoolTest(
              candidates.stream().map(zone.sensors()::get).toList(),
              new Outcome(!verdicts.isEmpty(), verdicts.isEmpty() ? 0 : 2),
              true));
    }
    return verdicts;
  }

  /** The trusted channels that have usable data in a look. */
  private int[] witnesses(Look look) {
    return trusted.stream()
        .filter(
            c ->
                !look.screened().containsKey(c)
                    && 2 * Samples.missing(look.window().channel(c)) < look.window().length())
        .mapToInt(i -> i)
        .toArray();
  }

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }

  private static int[] array(List<Integer> values) {
    return values.stream().mapToInt(i -> i).toArray();
  }
}
