package org.sensorsieve.diagnosis.weigh;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/**
 * A sensor's evidence at every time scale, in bounded memory. Spans double in length with their
 * age, two of each. The sums from the newest span back to each older one are the hypotheses "wrong
 * since then", so one pass both detects a change and dates it.
 *
 * @param spans newest first
 */
public record History(List<Span> spans) {
  public static final History EMPTY = new History(List.of());

  /**
   * With spans up to this length it reaches back about 250 windows, far past where the lasting
   * error rules.
   */
  private static final int LONGEST_SPAN = 64;

  private static final int SPANS_OF_A_LENGTH = 2;

  /** The standard errors at which newer evidence overrules older. */
  private static final double CONTRADICTION = 3;

  /**
   * So many windows are the present. The bias that is told is theirs, so that it follows a drift.
   */
  private static final int PRESENT = 4;

  /** A sum counts as more than one window once no window has more than about this share in it. */
  private static final double SPREAD_OUT = 0.7;

  public History {
    spans = List.copyOf(spans);
  }

  /** With one more window. A fault that two windows since have contradicted is forgotten. */
  public History with(Span newest, double limit) {
    List<Span> next = new ArrayList<>(spans);
    next.add(0, newest);
    for (int first = 0; first + SPANS_OF_A_LENGTH < next.size(); first++) {
      int last = first + SPANS_OF_A_LENGTH;
      if (next.get(first).windows() == next.get(last).windows()) {
        Span oldest = next.remove(last);
        if (oldest.windows() < LONGEST_SPAN) {
          next.set(last - 1, next.get(last - 1).after(oldest));
        }
      }
    }
    List<Span> sums = sums(next);
    for (int k = 1; k + 1 < next.size(); k++) {
      Symptoms before = next.get(k + 1).symptoms();
      for (Symptom symptom : before.readings().keySet()) {
        // One span cannot tell a bias from a gain, so it may seem contradicted when it is not.
        if (!symptom.ofLevels()
            && before.significance(symptom) > limit
            && contradicts(sums.get(k), before, symptom)) {
          return new History(next.subList(0, k + 1));
        }
      }
    }
    return new History(next);
  }

  /** Without what was seen from a time on. */
  public History before(Instant time) {
    int kept = 0;
    while (kept < spans.size() && !spans.get(kept).start().isBefore(time)) {
      kept++;
    }
    boolean straddles =
        kept < spans.size()
            && spans.get(kept).windows() > 1
            && (kept == 0 || spans.get(kept - 1).start().isAfter(time));
    return new History(spans.subList(straddles ? kept + 1 : kept, spans.size()));
  }

  /** Weighs it all, together with what only the newest window shows. */
  public Finding weigh(Symptoms newest, double limit) {
    List<Span> sums = sums(spans);
    Map<Symptom, Reading> clearest = new HashMap<>(newest.readings());
    Map<Symptom, Instant> onsets = new HashMap<>();
    double variance = newest.variance();
    double highest = Symptom.LASTING.stream().mapToDouble(newest::significance).max().orElse(0);
    for (Symptom symptom : Symptom.LASTING) {
      double best = newest.significance(symptom);
      double likeliest = 0;
      for (int k = 0; k < sums.size(); k++) {
        Symptoms sum = sums.get(k).symptoms();
        Reading reading = sum.readings().get(symptom);
        double significance = sum.significance(symptom);
        if (reading == null || significance == 0 || (k > 0 && !stands(sums, k, symptom))) {
          continue;
        }
        if (significance > best) {
          best = significance;
          clearest.put(symptom, reading);
          variance = significance > highest ? sum.variance() : variance;
          highest = Math.max(highest, significance);
        }
        double likelihood = reading.weight() * reading.value() * reading.value();
        if (likelihood > likeliest) {
          likeliest = likelihood;
          onsets.put(symptom, sums.get(k).start());
        }
      }
    }
    return new Finding(new Symptoms(clearest, variance), onsets, limit);
  }

  /**
   * The longest run of windows over which gain and lag were steady: one whose values lie within the
   * sampling error of every shorter run.
   */
  public Optional<Span> steady() {
    List<Span> sums = sums(spans);
    int length = 0;
    while (length < sums.size() && agreesWithShorter(sums, length)) {
      length++;
    }
    return length == 0 ? Optional.empty() : Optional.of(sums.get(length - 1));
  }

  private static boolean agreesWithShorter(List<Span> sums, int k) {
    for (Symptom symptom : List.of(Symptom.GAIN, Symptom.LAG, Symptom.BIAS, Symptom.SLOPE)) {
      Reading longer = sums.get(k).symptoms().readings().get(symptom);
      for (int j = 0; j < k && longer != null; j++) {
        Reading shorter = sums.get(j).symptoms().readings().get(symptom);
        if (shorter != null
            && Math.abs(sums.get(k).symptoms().expectedIn(shorter, symptom) - shorter.value())
                > CONTRADICTION * (symptom.ofLevels() ? shorter.error() : shorter.noise())) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Whether a sum speaks of the present. One past window alone does not, or a single knock would be
   * held against the sensor twice; except that a crest may be the only one of its height for hours.
   */
  private static boolean stands(List<Span> sums, int k, Symptom symptom) {
    Symptoms sum = sums.get(k).symptoms();
    if (symptom != Symptom.CREST && sum.of(symptom).orElseThrow().concentration() > SPREAD_OUT) {
      return false;
    }
    return sums.subList(0, k).stream().noneMatch(newer -> contradicts(newer, sum, symptom));
  }

  private static boolean contradicts(Span newer, Symptoms older, Symptom symptom) {
    if (symptom == Symptom.SLOPE && contradicts(newer, older, Symptom.BIAS)) {
      return true;
    }
    Reading now = newer.symptoms().readings().get(symptom);
    Reading fault = older.readings().get(symptom);
    if (now == null || fault == null) {
      return false;
    }
    double expected = older.expectedIn(now, symptom);
    double missing =
        Math.abs(expected)
            - Math.signum(expected) * (symptom.twoSided() ? now.value() : Math.max(0, now.value()));
    return missing > Math.max(Math.abs(expected) / 2, CONTRADICTION * now.error());
  }

  /** The evidence since the start of each span, newest first. */
  public List<Span> sums() {
    return sums(spans);
  }

  private static List<Span> sums(List<Span> spans) {
    List<Span> sums = new ArrayList<>();
    for (Span span : spans) {
      sums.add(sums.isEmpty() ? span : sums.get(sums.size() - 1).after(span));
    }
    return sums;
  }

  /**
   * What the evidence establishes, where a sample lasts so many seconds and the sign may be
   * reversed.
   */
  public Assurance assurance(double limit, double secondsASample, boolean reversed) {
    Span steady = steady().orElse(null);
    if (steady == null) {
      return Assurance.PENDING;
    }
    Symptoms symptoms = steady.symptoms();
    if (!symptoms.witnessed() || !witnessedOfLate()) {
      return Assurance.SCREENED;
    }
    return new Assurance(
        true,
        symptoms
            .of(Symptom.GAIN)
            .map(
                r ->
                    new Measure(
                        (reversed ? -1 : 1) * Math.exp(r.value()),
                        Math.exp(r.value()) * r.reach(Measure.STANDARD_ERRORS))),
        symptoms
            .of(Symptom.LAG)
            .map(
                r ->
                    new Measure(
                        secondsASample * r.value(),
                        secondsASample * r.reach(Measure.STANDARD_ERRORS))),
        symptoms.smallestSeen(limit),
        steady.seconds());
  }

  /** Once its witnesses are gone, what they ruled out earlier says nothing of the present. */
  private boolean witnessedOfLate() {
    List<Span> sums = sums();
    return sums.stream()
        .filter(sum -> sum.windows() >= PRESENT)
        .findFirst()
        .orElse(sums.get(sums.size() - 1))
        .symptoms()
        .witnessed();
  }

  /** The same of a slow sensor, with its standard deviation in training and its unit. */
  public Assurance assurance(double limit, double sigma, String unit) {
    Span steady = steady().orElse(null);
    if (steady == null || !steady.symptoms().witnessed() || !witnessedOfLate()) {
      return steady == null ? Assurance.PENDING : Assurance.SCREENED;
    }
    Symptoms present =
        sums().stream()
            .filter(sum -> sum.windows() >= Math.min(PRESENT, steady.windows()))
            .findFirst()
            .orElseThrow()
            .symptoms();
    Map<FaultKind, Double> ruledOut = new EnumMap<>(steady.symptoms().smallestSeen(limit));
    present
        .smallestSeen(limit)
        .forEach(
            (kind, size) ->
                ruledOut.computeIfPresent(
                    kind, (same, longer) -> kind == FaultKind.OFFSET ? size : longer));
    return new Assurance(
        true,
        steady
            .symptoms()
            .of(Symptom.SLOPE)
            .map(r -> new Measure(1 + r.value(), r.reach(Measure.STANDARD_ERRORS)))
            .filter(gain -> gain.margin() < 1),
        Optional.empty(),
        ruledOut,
        steady.seconds(),
        present
            .of(Symptom.BIAS)
            .map(
                r ->
                    new Assurance.Bias(
                        new Measure(sigma * r.value(), sigma * r.reach(Measure.STANDARD_ERRORS)),
                        unit,
                        sigma)));
  }
}
