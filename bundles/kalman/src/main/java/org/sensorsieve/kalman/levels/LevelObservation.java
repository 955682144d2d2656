package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.signal.Samples;

/** One window of a zone of slow tags. Its terms are taken once and shared by all pools. */
final class LevelObservation implements Observation {
  /** So many of the most surprising members are tried as the one to blame. */
  private static final int SUSPECTS = 3;

  /** A sensor depends on a witness without which its error is so many times larger. */
  private static final double TWIN = 2;

  /** From this score a member stands out. */
  private static final double NOTABLE = 0.5;

  /** The faulty member is the most surprising one, but for errors of about a fifth. */
  private static final double AS_LIKELY = 0.8;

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

  private LevelTest test(int[] pool, int member) {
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
  public Evidence examine(int[] pool, double falseAlarmRate) {
    double limit = Symptom.limit(falseAlarmRate);
    List<Block> usable = usable(pool);
    Map<Integer, Member> members = new HashMap<>();
    int[] left = pool;
    // A tag that cannot be convicted must not get others convicted in its place.
    while (left.length > 2) {
      int[] among = left;
      int oddest =
          among[
              Samples.largest(
                  Arrays.stream(among).mapToDouble(c -> surprise(among, c, usable)).toArray())];
      if (test(among, oddest).witnessed || surprise(among, oddest, usable) < limit) {
        break;
      }
      members.put(oddest, test(among, oddest).screened(usable.get(usable.size() - 1)));
      left = without(among, oddest);
    }
    Map<Integer, Member> compared = read(left, usable, limit);
    withoutUndecided(left, compared, usable, limit);
    members.putAll(compared);
    return new Evidence(members, blame(left, compared, usable, limit));
  }

  private Map<Integer, Member> read(int[] pool, List<Block> usable, double limit) {
    Map<Integer, Member> members = new TreeMap<>();
    for (int member : pool) {
      LevelTest test = test(pool, member);
      List<Member> pieces =
          usable.stream().map(block -> test.read(block, baselines.get(member))).toList();
      List<Member> decided = pieces.stream().filter(piece -> piece.doubt().isEmpty()).toList();
      if (2 * decided.size() <= pieces.size()) {
        members.put(
            member,
            pieces.stream()
                .filter(piece -> piece.doubt().isPresent())
                .findFirst()
                .orElse(Member.undecided("Too many of its rows are missing.")));
        continue;
      }
      Symptoms sum = Symptoms.sum(decided.stream().map(Member::symptoms).toList());
      members.put(
          member,
          new Member(
              sum,
              sum.significance(sum.clearest()) / limit,
              Band.ALL,
              decided.stream().anyMatch(Member::impulsive)));
    }
    return members;
  }

  /**
   * Nor must undecided tags that are about as surprising as the accused: its fault must show
   * without them too.
   */
  private void withoutUndecided(
      int[] pool, Map<Integer, Member> members, List<Block> usable, double limit) {
    if (members.values().stream().allMatch(member -> member.doubt().isEmpty())) {
      return;
    }
    Map<Integer, Member> before = Map.copyOf(members);
    members.replaceAll(
        (c, first) -> {
          if (first.score() <= NOTABLE) {
            return first;
          }
          int[] decided =
              Arrays.stream(pool)
                  .filter(
                      other ->
                          Objects.requireNonNull(before.get(other)).doubt().isEmpty()
                              || surprise(pool, other, usable)
                                  < AS_LIKELY * surprise(pool, c, usable))
                  .toArray();
          return Objects.requireNonNull(read(decided, usable, limit).get(c)).score() > NOTABLE
              ? first
              : Member.undecided(LevelTest.OUTSIDE_REASON);
        });
  }

  /** Of the members that stand out, the one whose removal leaves the others most at ease. */
  private int blame(int[] pool, Map<Integer, Member> members, List<Block> usable, double limit) {
    List<Integer> byScore =
        members.keySet().stream()
            .sorted(
                Comparator.comparingDouble(c -> -Objects.requireNonNull(members.get(c)).score()))
            .toList();
    Member worst = Objects.requireNonNull(members.get(byScore.get(0)));
    if (worst.score() <= 1 || worst.symptoms().clearest() == Symptom.STILL) {
      return byScore.get(0);
    }
    return byScore.stream()
        .limit(SUSPECTS)
        .filter(c -> Objects.requireNonNull(members.get(c)).score() > NOTABLE)
        .min(
            Comparator.comparingDouble(
                c ->
                    read(without(pool, c), usable, limit).values().stream()
                        .mapToDouble(m -> m.doubt().isPresent() ? 1 : m.score() * m.score())
                        .sum()))
        .orElseThrow();
  }

  private double surprise(int[] pool, int member, List<Block> usable) {
    return usable.stream().mapToDouble(test(pool, member)::surprise).average().orElse(0);
  }

  @Override
  public OptionalInt rival(int[] trusted, int target) {
    LevelTest with = test(trusted, target);
    List<Block> usable =
        usable(IntStream.concat(Arrays.stream(trusted), IntStream.of(target)).toArray());
    ToDoubleFunction<LevelTest> bias =
        test -> usable.stream().mapToDouble(test::residual).average().orElse(0);
    double seen = bias.applyAsDouble(with);
    return Arrays.stream(trusted)
        .filter(
            c -> {
              LevelTest second = test(without(trusted, c), target);
              return second.heldOut > TWIN * with.heldOut
                  && Math.signum(seen) * bias.applyAsDouble(second)
                      < Math.max(Math.abs(seen) / 2, Measure.STANDARD_ERRORS * second.heldOut);
            })
        .findFirst();
  }

  /**
   * A pool of slow tags has no state that its halves could each estimate, so its members are
   * compared.
   */
  @Override
  public Outcome compareHalves(Pool pool, double falseAlarmRate) {
    return examine(pool.members(), falseAlarmRate).outcome();
  }

  @Override
  public Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets) {
    Map<Integer, Estimate> estimates = new HashMap<>();
    List<double[]> signals = smooth(trusted, targets);
    for (int k = 0; k < targets.length; k++) {
      LevelTest test = test(trusted, targets[k]);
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

  private static int[] without(int[] pool, int member) {
    return Arrays.stream(pool).filter(c -> c != member).toArray();
  }
}
