package org.sensorsieve.diagnosis.weigh;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/** One symptom of one sensor, or of a set that shares it, through a history. */
public final class Trace {
  /** The standard errors at which newer evidence overrules older. */
  private static final int CONTRADICTION = 3;

  /** So many windows are the present. */
  private static final int PRESENT = 4;

  /** The evidence since the start of one of the history's spans. */
  public record Since(int span, SymptomEstimate estimate) {}

  private final EvidenceHistory history;
  private final Symptom symptom;
  private final int[] members;

  /** By span, the estimate since its start. */
  private final List<Optional<SymptomEstimate>> sums;

  public Trace(EvidenceHistory history, Symptom symptom, int... members) {
    this.history = history;
    this.symptom = symptom;
    this.members = members.clone();
    sums = history.sums().stream().map(sum -> sum.evidence().estimate(symptom, members)).toList();
  }

  /** The time scale at which it shows best, among those that speak of the present. */
  public Optional<Since> clearest() {
    Since best = null;
    for (int k = 0; k < sums.size(); k++) {
      SymptomEstimate estimate = sums.get(k).orElse(null);
      if (estimate != null
          && (best == null
              || estimate.significance(symptom) > best.estimate().significance(symptom))
          && stands(k, estimate)) {
        best = new Since(k, estimate);
      }
    }
    return Optional.ofNullable(best);
  }

  /** Whether it once passed a limit, and newer evidence has overruled that. */
  public boolean ended(double limit) {
    return IntStream.range(0, sums.size())
        .anyMatch(
            k ->
                sums.get(k)
                    .filter(r -> r.significance(symptom) > limit && overruled(k, r))
                    .isPresent());
  }

  /** The longest run of windows whose value agrees with that of every shorter run. */
  public Optional<Since> steady() {
    Since longest = null;
    for (int k = 0; k < sums.size(); k++) {
      SymptomEstimate longer = sums.get(k).orElse(null);
      if (longer != null) {
        // One odd window is no change.
        for (int j = 1; j < k; j++) {
          SymptomEstimate shorter = sums.get(j).orElse(longer);
          if (Math.abs(longer.value() - shorter.value())
              > CONTRADICTION * Course.errorOfChange(shorter)) {
            return Optional.ofNullable(longest);
          }
        }
        longest = new Since(k, longer);
      }
    }
    return Optional.ofNullable(longest);
  }

  /** The last few windows, or fewer if it has changed within them. */
  public Optional<SymptomEstimate> present() {
    int last = 0;
    while (last + 1 < sums.size()
        && (history.sums().get(last).windows() < PRESENT || sums.get(last).isEmpty())) {
      last++;
    }
    int most = last;
    return steady().flatMap(since -> sums.get(Math.min(most, since.span())));
  }

  /** All the evidence that there is. */
  public Optional<SymptomEstimate> whole() {
    return sums.isEmpty() ? Optional.empty() : sums.get(sums.size() - 1);
  }

  /** The seconds of data on the members since the start of a span. */
  public double seconds(int span) {
    return history.spans().subList(0, span + 1).stream()
        .filter(own -> own.evidence().estimate(symptom, members).isPresent())
        .mapToDouble(Span::seconds)
        .sum();
  }

  /** The likeliest step or ramp that leads to a present value of this sign. */
  public Course course(double sign) {
    List<Course.Point> points = new ArrayList<>();
    for (Span span : history.spans()) {
      span.evidence()
          .estimate(symptom, members)
          .map(this::loose)
          .ifPresent(r -> points.add(new Course.Point(span.start(), span.end(), r)));
    }
    return Course.of(points, sign, symptom.relative());
  }

  /** An added variance comes and goes by about half of itself. */
  private SymptomEstimate loose(SymptomEstimate estimate) {
    double swing = symptom.relative() ? 0 : estimate.value() / 2;
    return new SymptomEstimate(
        estimate.value(),
        Math.hypot(estimate.noise(), swing),
        estimate.lasting(),
        estimate.unit(),
        estimate.windows());
  }

  /**
   * Whether a sum speaks of the present. One past window alone does not, or a single knock would be
   * held against the sensor twice; but the highest crests may be hours apart.
   */
  private boolean stands(int span, SymptomEstimate sum) {
    return span == 0
        || symptom == Symptom.CREST
        || (!restsOnOne(span, sum) && !overruled(span, sum));
  }

  /** Whether the rest of a sum, without one of its past windows, shows next to nothing. */
  private boolean restsOnOne(int span, SymptomEstimate sum) {
    for (int k = 1; k <= span && history.spans().get(k).windows() == 1; k++) {
      SymptomEstimate one =
          history.spans().get(k).evidence().estimate(symptom, members).orElse(null);
      if (one != null) {
        double kept = 1 - one.weight() / sum.weight();
        double score = Math.signum(sum.value()) * (sum.value() - (1 - kept) * one.value());
        if (!(score / Math.sqrt(kept)
            > Math.min(Math.abs(sum.value()) / 2, Measure.STANDARD_ERRORS * sum.error()))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the window before the newest showed at least half of a value. */
  public boolean showedBefore(double value) {
    return history.spans().size() > 1
        && history
            .spans()
            .get(1)
            .evidence()
            .estimate(symptom, members)
            .filter(before -> 2 * before.value() / value > 1)
            .isPresent();
  }

  private boolean overruled(int span, SymptomEstimate sum) {
    for (int k = 0; k < span && symptom != Symptom.CREST; k++) {
      if (sums.get(k).filter(newer -> contradicts(newer, sum.value())).isPresent()
          || (symptom == Symptom.SLOPE && leavesLine(k, span, sum))) {
        return true;
      }
    }
    return false;
  }

  /** Whether newer windows lack the bias that an older slope gives at their level. */
  private boolean leavesLine(int newer, int older, SymptomEstimate slope) {
    SymptomEstimate through =
        history.sums().get(older).evidence().estimate(Symptom.BIAS, members).orElseThrow();
    return history
        .sums()
        .get(newer)
        .evidence()
        .estimate(Symptom.BIAS, members)
        .filter(
            now ->
                contradicts(now, through.value() + slope.value() * (now.unit() - through.unit())))
        .isPresent();
  }

  /**
   * Whether an estimate lies nearer to health than to a fault's value, and clearly short of that.
   */
  private boolean contradicts(SymptomEstimate now, double fault) {
    double shown = symptom.relative() ? Math.signum(fault) * now.value() : Math.max(0, now.value());
    // An added variance has a long tail upwards only: it cannot hide in a far smaller residual.
    return (!symptom.relative() && CONTRADICTION * (now.unit() + now.value()) < fault)
        || Math.abs(fault) - shown
            > Math.max(Math.abs(fault) / 2, CONTRADICTION * Course.errorOfChange(now));
  }
}
