package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Evidence;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.signal.Samples;

/** The default statistic for one pool: its smoother, and the tests of each member. */
final class CalibratedTest {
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

  private volatile @Nullable List<MemberTest> rough;
  private volatile @Nullable List<MemberTest> thorough;

  CalibratedTest(KalmanZone zone, int[] tested) {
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

  MemberTest member(int position) {
    return members(true, new Lazy<>(() -> zone.crossFit(tested))).get(position);
  }

  /** Enough to tell how well a member is predicted. */
  MemberTest roughMember(int position) {
    return members(!staged, new Lazy<>(() -> zone.crossFit(tested))).get(position);
  }

  /** Two threads may both calibrate, and get the same. */
  private List<MemberTest> members(boolean onAll, Lazy<CrossFit> fit) {
    List<MemberTest> known = onAll ? thorough : rough;
    if (known == null) {
      known =
          fit.get().members(onAll ? Integer.MAX_VALUE : ROUGH_BLOCKS, tested.length, trained.get());
      if (onAll) {
        thorough = known;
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
   * Judges frames of the zone, of which at least one must be fit for {@link GapFiller}. Crests and
   * baselines are by channel.
   *
   * @param searching whether the outcome only guides a search, so that a rough calibration will do
   */
  Evidence judge(
      List<Frame> zoneFrames,
      double shift,
      IntFunction<Optional<Crest>> crests,
      IntFunction<Baseline> baselines,
      double falseAlarmRate,
      boolean searching) {
    PoolSmoother smoother = smoother(shift);
    GapFiller filler = new GapFiller(smoother);
    Map<Integer, Frame> filled = new TreeMap<>();
    for (int k = 0; k < zoneFrames.size(); k++) {
      Frame frame = zoneFrames.get(k).select(pool);
      if (GapFiller.canFill(frame)) {
        filled.put(k, filler.fill(frame));
      }
    }
    List<Frame> frames = List.copyOf(filled.values());
    int count = Math.max(1, Math.round((float) frames.size() / PIECE));
    List<Measurement> pieces =
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    new Measurement(
                        smoother,
                        frames.subList(k * frames.size() / count, (k + 1) * frames.size() / count)))
            .toList();
    List<Integer> positions = List.copyOf(filled.keySet());
    List<FrameEnergies> energies = pieces.stream().flatMap(piece -> piece.frames.stream()).toList();
    Map<Integer, Optional<Reading>> atCrests = new HashMap<>();
    IntFunction<Optional<Reading>> compression =
        member ->
            atCrests.computeIfAbsent(
                member,
                i ->
                    crests
                        .apply(pool[i])
                        .filter(crest -> positions.contains(crest.frame()))
                        .map(
                            crest -> {
                              int at = positions.indexOf(crest.frame());
                              return CrestTest.read(
                                  smoother,
                                  frames.get(at),
                                  energies.get(at),
                                  i,
                                  crest,
                                  (frames.size() + 1) * smoother.framing.bins);
                            }));
    double limit = Symptom.limit(falseAlarmRate);
    Lazy<CrossFit> fit = new Lazy<>(() -> zone.crossFit(tested));
    Evidence first = read(members(!staged, fit), pieces, compression, baselines, limit);
    return !staged || searching || first.outcome().score() > PLAIN
        ? first
        : read(members(true, fit), pieces, compression, baselines, limit);
  }

  private Evidence read(
      List<MemberTest> members,
      List<Measurement> pieces,
      IntFunction<Optional<Reading>> compression,
      IntFunction<Baseline> baselines,
      double limit) {
    List<Member> seen = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      MemberTest test = members.get(i);
      Baseline baseline = baselines.apply(pool[i]);
      Member member = joined(pieces.stream().map(piece -> test.read(piece, baseline)).toList());
      Map<Symptom, Reading> readings = new EnumMap<>(member.symptoms().readings());
      if (test.transfer.witnessed()) {
        compression.apply(i).ifPresent(reading -> readings.put(Symptom.CREST, reading));
      }
      Symptoms symptoms = new Symptoms(readings, member.symptoms().variance());
      seen.add(
          new Member(
              symptoms,
              symptoms.significance(symptoms.clearest()) / limit,
              member.band(),
              member.impulsive()));
    }
    return new Evidence(
        IntStream.range(0, seen.size()).boxed().collect(Collectors.toMap(i -> pool[i], seen::get)),
        pool[blame(members, seen, pieces)]);
  }

  /** Each symptom added up over the pieces, or that of one piece if it is clearer there. */
  private static Member joined(List<Member> pieces) {
    if (pieces.size() == 1) {
      return pieces.get(0);
    }
    Symptoms sum = Symptoms.sum(pieces.stream().map(Member::symptoms).toList());
    Map<Symptom, Reading> readings = new EnumMap<>(sum.readings());
    for (Member piece : pieces) {
      piece
          .symptoms()
          .readings()
          .forEach(
              (symptom, reading) ->
                  readings.merge(
                      symptom,
                      reading,
                      (a, b) ->
                          !symptom.twoSided() && b.significance(symptom) > a.significance(symptom)
                              ? b
                              : a));
    }
    Member clearest =
        Collections.max(
            pieces, Comparator.comparingDouble(p -> p.symptoms().significance(Symptom.BAND)));
    return new Member(
        new Symptoms(readings, sum.variance()),
        0,
        clearest.band(),
        2 * pieces.stream().filter(Member::impulsive).count() > pieces.size());
  }

  /**
   * A fault raises its neighbours' scores too, and may raise them more where their limits are
   * tighter. But by the Cauchy-Schwarz inequality its own whitened residual is the largest, in the
   * bands where the disturbance is.
   */
  private static int blame(List<MemberTest> members, List<Member> seen, List<Measurement> pieces) {
    int worst = Samples.largest(seen.stream().mapToDouble(Member::score).toArray());
    Symptom symptom = seen.get(worst).symptoms().clearest();
    if (seen.get(worst).score() <= 1 || symptom == Symptom.CREST || symptom == Symptom.FADE) {
      return worst;
    }
    List<Transfer> transfers =
        IntStream.range(0, seen.size())
            .mapToObj(
                i -> Transfer.sum(pieces.stream().map(piece -> piece.transfers.get(i)).toList()))
            .toList();
    double[] guilt = new double[seen.size()];
    for (int i = 0; i < guilt.length; i++) {
      int member = i;
      if (2 * seen.get(i).score() <= 1) {
        continue;
      } else if (symptom == Symptom.SPIKE) {
        guilt[i] =
            pieces.stream()
                .mapToDouble(piece -> members.get(member).spikes.overExcitation(piece))
                .max()
                .orElseThrow();
        continue;
      }
      for (int b = 0; b < transfers.get(i).bands(); b++) {
        guilt[i] +=
            members.get(i).transfer.excessShare(transfers.get(i), b)
                * members.get(worst).transfer.excessShare(transfers.get(worst), b);
      }
    }
    int guiltiest = Samples.largest(guilt);
    return guilt[guiltiest] > 0 ? guiltiest : worst;
  }
}
