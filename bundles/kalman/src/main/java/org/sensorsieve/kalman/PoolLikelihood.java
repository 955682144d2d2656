package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Observation.Result;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Crests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Lazy;

/** The likelihood of one pool of vibration sensors: its smoother, and its errors. */
final class PoolLikelihood {
  /** The frames of a window. A longer stretch is read in pieces of about so many. */
  private static final int PIECE = 8;

  /**
   * A pool is first calibrated on so many blocks of each fold; with one, the wrong member is blamed
   * more often. From this score on, more would change nothing.
   */
  private static final int ROUGH_BLOCKS = 2;

  private static final double PLAIN = 3;

  /** In a network of more zones, smoothers are kept packed. */
  private static final int MOST_UNPACKED = 32;

  private static final long BYTES_PER_MEMBER = 3000;

  private final KalmanZone zone;
  private final int[] tested;
  private final int[] pool;
  private final Supplier<PoolSmoother> trained;
  private final long bytes;

  /** Whether fewer blocks would save enough, and this is not the pool that every round tests. */
  private final boolean staged;

  private final Map<Integer, Double> unexplained = new ConcurrentHashMap<>();
  private volatile @Nullable List<MemberModel> rough;
  private volatile @Nullable List<MemberModel> thorough;

  PoolLikelihood(KalmanZone zone, int[] tested) {
    this.zone = zone;
    this.tested = tested.clone();
    pool = zone.withInputs(tested);
    Reference reference = zone.reference();
    staged =
        tested.length < zone.sensors().length
            && reference.blocks().size() >= 2 * ROUGH_BLOCKS * reference.foldSpectra().size();
    PoolSmoother smoother = new PoolSmoother(reference.spectrum(), pool, zone.framing());
    if (zone.model().zones().size() > MOST_UNPACKED) {
      PackedSmoother packed = new PackedSmoother(smoother);
      trained = packed::open;
      bytes = packed.bytes();
    } else {
      trained = () -> smoother;
      bytes = smoother.bytes();
    }
  }

  long bytes() {
    return bytes + BYTES_PER_MEMBER * tested.length;
  }

  MemberModel member(int position) {
    return members(true, new Lazy<>(() -> zone.crossFit(tested))).get(position);
  }

  /** The share of a member's held-out variance that the others leave unexplained. */
  double unexplained(int position) {
    int most = staged ? ROUGH_BLOCKS : Integer.MAX_VALUE;
    return tested.length == zone.sensors().length
        ? member(position).unexplained
        : unexplained.computeIfAbsent(
            position, own -> zone.crossFit(tested).unexplained(most, own));
  }

  /** Two threads may both calibrate, and get the same. */
  List<MemberModel> members(boolean onAll, Lazy<CrossFit> fit) {
    List<MemberModel> known = onAll ? thorough : rough;
    if (known == null) {
      known =
          fit.get().members(onAll ? Integer.MAX_VALUE : ROUGH_BLOCKS, tested.length, trained.get());
      if (onAll) {
        thorough = known;
        if (tested.length == zone.sensors().length) {
          zone.responseErrors(fit);
        }
      } else {
        rough = known;
      }
    }
    return known;
  }

  /** The smoother for a structure whose frequencies have all moved by a share. */
  PoolSmoother smoother(double shift) {
    return shift == 0 ? trained.get() : new PoolSmoother(trained.get(), 1 + shift);
  }

  /** A member's spectrum in a frame of the zone, then that of its prediction from the others. */
  Optional<Frame> predict(PoolSmoother smoother, Frame zoneFrame, int position) {
    return Optional.of(zoneFrame.select(pool))
        .filter(GapFiller::canFill)
        .map(new GapFiller(smoother)::fill)
        .map(
            frame -> {
              double[] re = new double[smoother.framing.bins];
              double[] im = new double[smoother.framing.bins];
              smoother.precision.times(frame, position, re, im);
              double[] diagonal = smoother.precision.re[position][position];
              Arrays.setAll(re, f -> frame.re()[position][f] - re[f] / diagonal[f]);
              Arrays.setAll(im, f -> frame.im()[position][f] - im[f] / diagonal[f]);
              return frame.select(new int[] {position, position}).with(1, re, im);
            });
  }

  /**
   * Judges frames of the zone, of which at least one must be fit for {@link GapFiller}.
   *
   * @param crests by channel, the highest one
   * @param baselines by channel
   * @param searching whether the outcome only guides a search, so that a rough calibration will do
   */
  Result judge(
      List<Frame> zoneFrames,
      double shift,
      IntFunction<Optional<Crest>> crests,
      IntFunction<Baseline> baselines,
      Criteria criteria,
      boolean searching) {
    PoolSmoother smoother = smoother(shift);
    GapFiller filler = new GapFiller(smoother);
    List<Integer> positions = new ArrayList<>();
    List<Frame> frames = new ArrayList<>();
    for (int k = 0; k < zoneFrames.size(); k++) {
      Frame frame = zoneFrames.get(k).select(pool);
      if (GapFiller.canFill(frame)) {
        positions.add(k);
        frames.add(filler.fill(frame));
      }
    }
    int count = Math.max(1, Math.round((float) frames.size() / PIECE));
    List<Measurement> raw =
        IntStream.range(0, count)
            .mapToObj(
                k -> frames.subList(k * frames.size() / count, (k + 1) * frames.size() / count))
            .map(piece -> new Measurement(smoother, piece))
            .toList();
    Lazy<CrossFit> fit = new Lazy<>(() -> zone.crossFit(tested));
    List<MemberModel> models = members(!staged, fit);
    SelfCalibration calibration =
        new SelfCalibration(smoother, raw, zone.responseErrors(), tested, channels(), criteria);
    ZoneEvidence common =
        new ZoneEvidence(
            channels(),
            calibration.evidence(
                i ->
                    calibration.corrected.stream()
                        .mapToDouble(piece -> models.get(i).variance(piece))
                        .average()
                        .orElseThrow()),
            compression(smoother, calibration.corrected, positions, models, crests),
            Optional.empty());
    Function<List<MemberModel>, Result> reader =
        members ->
            result(
                common,
                IntStream.range(0, count)
                    .mapToObj(
                        k ->
                            new PoolResiduals(
                                members,
                                raw.get(k),
                                calibration.corrected.get(k),
                                i -> baselines.apply(pool[i]),
                                criteria.limit()))
                    .toList(),
                smoother,
                criteria);
    Result first = reader.apply(models);
    return !staged || searching || (first.culprit().isPresent() && first.outcome().score() > PLAIN)
        ? first
        : reader.apply(members(true, fit));
  }

  /** The pieces hold the frames at these positions in the window. */
  private Crests compression(
      PoolSmoother smoother,
      List<Measurement> pieces,
      List<Integer> positions,
      List<MemberModel> models,
      IntFunction<Optional<Crest>> crests) {
    Compression compression = new Compression(smoother, pieces, positions);
    Map<Integer, List<SymptomEstimate>> found = new HashMap<>();
    for (int i = 0; i < tested.length; i++) {
      int member = i;
      crests
          .apply(tested[i])
          .filter(unused -> models.get(member).witnessed)
          .ifPresent(crest -> found.put(tested[member], compression.read(member, crest)));
    }
    return Crests.of(channels(), found);
  }

  /**
   * What adds up is added over the pieces; of the rest, the piece in which it is clearest counts.
   */
  private Result result(
      ZoneEvidence common, List<PoolResiduals> pieces, PoolSmoother smoother, Criteria criteria) {
    Map<Symptom, Scores> scores = new EnumMap<>(Symptom.class);
    for (PoolResiduals piece : pieces) {
      piece
          .evidence(channels(), tested, smoother)
          .forEach(
              (symptom, own) ->
                  scores.merge(
                      symptom,
                      own,
                      (a, b) ->
                          symptom.addsUp()
                              ? a.plus(b)
                              : b.clearest(symptom) > a.clearest(symptom) ? b : a));
    }
    ZoneEvidence evidence = common.and(ZoneEvidence.of(channels(), scores));
    Map<Integer, Member> members = new HashMap<>();
    for (int i = 0; i < tested.length; i++) {
      members.put(tested[i], pieces.get(pieces.size() / 2).members.get(i));
    }
    Account left = Accounts.best(List.of(evidence), symptom -> !symptom.corrigible(), criteria);
    return new Result(
        evidence,
        members,
        left.or(Accounts.best(List.of(evidence), Symptom::corrigible, criteria)),
        left.suspects().stream().findFirst().or(() -> decorrelated(evidence)),
        criteria.limit());
  }

  /**
   * The member that has lost most of its correlation, if that stands out and so disturbs the
   * others.
   */
  private Optional<Suspect> decorrelated(ZoneEvidence evidence) {
    double[] lost =
        Arrays.stream(tested)
            .mapToDouble(
                c ->
                    evidence
                        .estimate(Symptom.DECORRELATION, c)
                        .map(SymptomEstimate::value)
                        .orElse(0.0))
            .toArray();
    int worst = Samples.largest(lost);
    return lost[worst] - Samples.median(lost) > LostCorrelation.DISTURBING
        ? Optional.of(new Suspect(List.of(tested[worst]), Symptom.DECORRELATION))
        : Optional.empty();
  }

  private int channels() {
    return zone.zone().sensors().size();
  }
}
