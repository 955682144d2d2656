package org.sensorsieve.diagnosis.weigh;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.ZoneEvidence;

/**
 * A zone's evidence at every time scale, in bounded memory. Spans double in length with their age,
 * two of each. The sums from the newest span back to each older one are the hypotheses "wrong since
 * then". Only the newest span keeps the symptoms that do not add up.
 */
public final class EvidenceHistory {
  public static final EvidenceHistory EMPTY = new EvidenceHistory(List.of());

  /** With spans up to this length it reaches back 65,000 windows: a week of vibration. */
  private static final int LONGEST_SPAN = 1 << 14;

  private static final int SPANS_OF_A_LENGTH = 2;

  private final List<Span> spans;
  private volatile @Nullable List<Span> sums;

  /** Takes the spans newest first. */
  public EvidenceHistory(List<Span> spans) {
    this.spans = List.copyOf(spans);
  }

  public List<Span> spans() {
    return spans;
  }

  /** With one more window. */
  public EvidenceHistory with(Span newest) {
    List<Span> next = new ArrayList<>(lasting().spans);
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
    return new EvidenceHistory(next);
  }

  /** Without what only its newest window showed. */
  public EvidenceHistory lasting() {
    List<Span> next = new ArrayList<>(spans);
    if (!next.isEmpty()) {
      next.set(0, next.get(0).with(next.get(0).evidence().lasting()));
    }
    return new EvidenceHistory(next);
  }

  /** The evidence since the start of each span, newest first. */
  public List<Span> sums() {
    List<Span> known = sums;
    if (known == null) {
      known = new ArrayList<>();
      for (Span span : spans) {
        known.add(known.isEmpty() ? span : known.get(known.size() - 1).after(span));
      }
      sums = known;
    }
    return Collections.unmodifiableList(known);
  }

  /** What it says of the others if these suspects may be wrong by any amount in each span. */
  public EvidenceHistory free(Collection<Suspect> suspects) {
    return suspects.isEmpty() ? this : forget(suspects, 0);
  }

  /** The same in all spans but those of so many of the newest windows. */
  public EvidenceHistory forget(Collection<Suspect> suspects, int keptWindows) {
    List<Span> next = new ArrayList<>();
    int newer = 0;
    for (Span span : spans) {
      ZoneEvidence rest = span.evidence();
      for (Suspect suspect : newer < keptWindows ? List.<Suspect>of() : suspects) {
        rest = rest.free(suspect);
      }
      next.add(span.with(rest));
      newer += span.windows();
    }
    return new EvidenceHistory(next);
  }
}
