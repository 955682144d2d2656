package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Limit;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Crests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Lines;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.signal.Samples;

/** One window of a zone of slow tags. Its terms are taken once and shared by all pools. */
final class LevelObservation implements Observation {

  private final LevelZone zone;
  private final Window window;
  private final List<Baseline> baselines;
  private final List<Block> blocks;

  /**
   * Those that have data. Without one the sensors are still compared, with the wider errors of
   * that.
   */
  private final int[] inputs;

  LevelObservation(LevelZone zone, Optional<Window> past, Window window, List<Baseline> baselines) {
    this.zone = zone;
    this.window = window;
    this.baselines = baselines;
    Healthy healthy = zone.healthy();
    Window all = past.map(earlier -> earlier.append(window)).orElse(window);
    List<Terms> terms = new ArrayList<>();
    for (int c = 0; c < all.sensors(); c++) {
      double mean = healthy.means[c];
      double scale = zone.scale(c);
      Baseline baseline = baselines.get(c);
      double[] z =
          Arrays.stream(all.channel(c))
              .map(v -> baseline.corrected(v / scale - mean))
              .map(v -> Math.abs(v) < 1e100 ? v : Double.NaN)
              .toArray();
      terms.add(new Terms(z, all.length() - window.length(), healthy.ranges.get(c)));
    }
    List<Block> cut = Block.cut(terms, zone.window());
    blocks = cut;
    inputs =
        Arrays.stream(zone.inputs())
            .filter(c -> 2 * cut.stream().filter(block -> block.has(c)).count() > cut.size())
            .toArray();
  }

  private Regression test(int[] pool, int member) {
    return zone.test(pool, inputs, member);
  }

  @Override
  public boolean testable(int[] channels) {
    return !usable(channels).isEmpty();
  }

  /** The blocks in which a pool and the inputs have data. */
  private List<Block> usable(int[] pool) {
    int[] witnesses = zone.witnesses(pool, inputs, -1);
    return blocks.stream()
        .filter(
            block ->
                Arrays.stream(pool).allMatch(block::has)
                    && Arrays.stream(witnesses).allMatch(block::has))
        .toList();
  }

  @Override
  public Result examine(int[] pool, Criteria criteria) {
    return examine(pool, List.of(), criteria);
  }

  /**
   * A wrong tag lies outside the conditions of training by itself, and would widen the errors that
   * are to convict it. So the likeliest account is sought with the errors of training, and stands
   * if it holds in the conditions that the other tags tell.
   */
  @Override
  public Result examine(int[] pool, List<Integer> doubted, Criteria criteria) {
    LevelLikelihood likelihood = zone.likelihood(pool, inputs);
    List<Residuals> seen =
        usable(pool).stream()
            .map(
                block ->
                    new Residuals(
                        block, likelihood.members.stream().map(m -> m.residual(block)).toList()))
            .toList();
    if (!doubted.isEmpty()) {
      return result(pool, seen, doubted::contains, criteria);
    }
    ZoneEvidence plain =
        seen.stream()
            .map(
                own ->
                    evidence(
                        Map.of(),
                        likelihood.evidence(own.block(), own.values(), zone.healthy().means)))
            .reduce(ZoneEvidence::plus)
            .orElseThrow();
    List<Integer> likeliest =
        leading(plain, criteria).stream().flatMap(s -> s.members().stream()).toList();
    if (!likeliest.isEmpty()) {
      Result result = result(pool, seen, likeliest::contains, criteria);
      if (result.culprit().isPresent()) {
        return result;
      }
    }
    return result(pool, seen, c -> false, criteria);
  }

  private ZoneEvidence evidence(Map<Symptom, Scores> scores, Lines lines) {
    return new ZoneEvidence(baselines.size(), scores, Crests.NONE, Optional.of(lines));
  }

  /** Each member's against the rest of a pool. */
  private record Residuals(Block block, List<SymptomEstimate> values) {}

  /** The suspects of the best account of the levels, the furthest off first, up to half of all. */
  private List<Suspect> leading(ZoneEvidence evidence, Criteria criteria) {
    Quadratic biases = Objects.requireNonNull(evidence.scores().get(Symptom.BIAS)).likelihood();
    Accounts accounts = new Accounts(Symptom.BIAS, biases, criteria);
    Account best = accounts.best();
    double[] values = accounts.values(best);
    List<Suspect> suspects =
        best.suspects().stream()
            .sorted(Comparator.comparingDouble(s -> -Math.abs(values[s.members().get(0)])))
            .toList();
    return 2 * best.members().size() > accounts.channels()
        ? suspects.subList(0, Math.min(1, suspects.size()))
        : suspects;
  }

  private Result result(int[] pool, List<Residuals> seen, IntPredicate doubted, Criteria criteria) {
    LevelLikelihood likelihood = zone.likelihood(pool, inputs);
    int[] kept = Arrays.stream(pool).filter(doubted.negate()).toArray();
    List<Regression> byKept =
        kept.length == pool.length
            ? likelihood.members
            : Arrays.stream(pool).mapToObj(c -> test(kept, c)).toList();
    ZoneEvidence evidence = ZoneEvidence.of(baselines.size(), Map.of());
    Map<Integer, Member> members = new HashMap<>();
    for (Residuals own : seen) {
      List<SymptomEstimate> residuals = new ArrayList<>();
      Map<Symptom, Map<Integer, SymptomEstimate>> estimates = new EnumMap<>(Symptom.class);
      for (int i = 0; i < pool.length; i++) {
        int c = pool[i];
        Regression member = byKept.get(i);
        Regression.Conditions conditions = member.conditions(own.block());
        // A doubted witness must not bend the level at which a member's slope is measured.
        SymptomEstimate all = own.values().get(i);
        double level =
            kept.length == pool.length ? all.unit() : member.residual(own.block()).unit();
        residuals.add(
            Regression.widened(
                SymptomEstimate.of(all.value(), all.noise(), all.lasting(), level),
                conditions,
                baselines.get(c)));
        Map<Symptom, SymptomEstimate> found = new EnumMap<>(Symptom.class);
        boolean impulsive =
            member.witnessed
                && conditions.doubt().isEmpty()
                && member.read(own.block(), conditions, baselines.get(c), criteria.limit(), found);
        found.forEach(
            (symptom, r) -> estimates.computeIfAbsent(symptom, s -> new HashMap<>()).put(c, r));
        members.put(
            c,
            new Member(
                member.witnessed,
                1,
                Math.pow(residuals.get(i).value(), 2),
                Band.ALL,
                impulsive,
                conditions.doubt()));
      }
      Map<Symptom, Scores> scores = new EnumMap<>(Symptom.class);
      estimates.forEach(
          (symptom, byChannel) -> scores.put(symptom, Scores.of(baselines.size(), byChannel)));
      evidence =
          evidence(scores, likelihood.evidence(own.block(), residuals, zone.healthy().means))
              .plus(evidence);
    }
    Account ofLevels = Accounts.best(List.of(evidence), Symptom.BIAS::equals, criteria);
    Account own = Accounts.best(List.of(evidence), symptom -> !symptom.ofLevels(), criteria);
    List<Suspect> suspects =
        own.merit() > 0
            ? own.suspects()
            : ofLevels.merit() > 0 ? leading(evidence, criteria) : List.of();
    return new Result(
        evidence, members, own.or(ofLevels), suspects.stream().findFirst(), criteria.limit());
  }

  /**
   * A pool of slow tags has no state that its halves could each estimate, so its members are
   * compared.
   */
  @Override
  public Outcome compareHalves(Pool pool, double falseAlarmRate) {
    return examine(pool.members(), new Criteria(Limit.ofSymptoms(falseAlarmRate), List.of()))
        .outcome();
  }

  @Override
  public Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets) {
    Map<Integer, Estimate> estimates = new HashMap<>();
    List<double[]> signals = smooth(trusted, targets);
    for (int k = 0; k < targets.length; k++) {
      Regression test = test(trusted, targets[k]);
      if (test.witnessed && Samples.missing(signals.get(k)) == 0) {
        estimates.put(
            targets[k],
            new Estimate(
                Window.adopt(window.start(), window.rate(), new double[][] {signals.get(k)}),
                test.rowError
                    * zone.scale(targets[k])
                    * Math.abs(baselines.get(targets[k]).gain())));
      }
    }
    return estimates;
  }

  @Override
  public List<double[]> smooth(int[] trusted, int[] targets) {
    return Arrays.stream(targets)
        .mapToObj(
            target -> {
              Prediction prediction = test(trusted, target).prediction;
              double mean = zone.healthy().means[target];
              return blocks.stream()
                  .flatMapToDouble(block -> Arrays.stream(prediction.rows(block)))
                  .map(z -> zone.scale(target) * (mean + baselines.get(target).read(z)))
                  .toArray();
            })
        .toList();
  }

  @Override
  public Comparison compare(int[] trusted, int target) {
    return new Comparison(
        Window.adopt(
            window.start(),
            window.rate(),
            new double[][] {window.channel(target), smooth(trusted, new int[] {target}).get(0)}),
        test(trusted, target).rowError * zone.scale(target));
  }

  @Override
  public List<ModeShift> modeShifts(int[] trusted) {
    return List.of();
  }
}
