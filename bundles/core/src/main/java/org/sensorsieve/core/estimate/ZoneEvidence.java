package org.sensorsieve.core.estimate;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a zone's likelihood says in some windows, of every symptom. Immutable. */
public final class ZoneEvidence {
  private final int channels;

  /** Of the symptoms that are neither crests nor levels. */
  private final Map<Symptom, Scores> separate = new EnumMap<>(Symptom.class);

  private final Crests crests;
  private final Optional<Lines> lines;
  private volatile @Nullable Map<Symptom, Scores> all;
  private volatile double @Nullable [] significances;

  /** Of a zone of so many channels. A symptom that was not measured has no scores. */
  public ZoneEvidence(
      int channels, Map<Symptom, Scores> scores, Crests crests, Optional<Lines> lines) {
    this.channels = channels;
    separate.putAll(scores);
    this.crests = crests;
    this.lines = lines;
  }

  /** Without crests or levels. */
  public static ZoneEvidence of(int channels, Map<Symptom, Scores> scores) {
    return new ZoneEvidence(channels, scores, Crests.NONE, Optional.empty());
  }

  /** By symptom, those of crests and levels included. */
  public Map<Symptom, Scores> scores() {
    Map<Symptom, Scores> known = all;
    if (known == null) {
      Map<Symptom, Scores> made = new EnumMap<>(separate);
      Map<Integer, SymptomEstimate> shortfalls = crests.shortfalls();
      if (!shortfalls.isEmpty()) {
        made.put(Symptom.CREST, Scores.of(channels, shortfalls));
      }
      lines.ifPresent(own -> made.putAll(own.scores()));
      known = Collections.unmodifiableMap(made);
      all = known;
    }
    return known;
  }

  /** The value that the members share, where the others are right. A slope leaves them any bias. */
  public Optional<SymptomEstimate> estimate(Symptom symptom, int... members) {
    if (symptom == Symptom.SLOPE) {
      return lines.flatMap(own -> own.slope(members));
    }
    Scores own = scores().get(symptom);
    return own == null ? Optional.empty() : own.estimate(members);
  }

  /** The standard errors by which a channel's clearest symptom shows. */
  public double significance(int channel) {
    double[] known = significances;
    if (known == null) {
      known = new double[channels];
      for (Map.Entry<Symptom, Scores> own : scores().entrySet()) {
        for (int c = 0; c < channels; c++) {
          known[c] = Math.max(known[c], own.getValue().significance(own.getKey(), c));
        }
      }
      significances = known;
    }
    return known[channel];
  }

  /** With the evidence of earlier windows. */
  public ZoneEvidence plus(ZoneEvidence earlier) {
    return joined(earlier, Scores::plus, Lines::plus);
  }

  /** With another factor of the same window's likelihood. */
  public ZoneEvidence and(ZoneEvidence other) {
    return joined(other, Scores::and, Lines::and);
  }

  /** Without the symptoms that do not add up. */
  public ZoneEvidence lasting() {
    ZoneEvidence kept = new ZoneEvidence(channels, separate, crests, lines);
    kept.separate.keySet().removeIf(symptom -> !symptom.addsUp());
    return kept;
  }

  /** What these channels add to the evidence of the rest; see {@link Scores#given}. */
  public ZoneEvidence given(List<Integer> members, double furthest) {
    int[] own = members.stream().mapToInt(i -> i).toArray();
    ZoneEvidence part =
        new ZoneEvidence(
            channels,
            separate,
            crests.only(members::contains),
            lines.map(both -> both.given(own, furthest)));
    part.separate.replaceAll((symptom, scores) -> scores.given(own, furthest));
    return part;
  }

  /**
   * What is left to say of the others if a suspect may be wrong by any amount. One sensor may then
   * be wrong in every way, and a set in the way that it shares.
   */
  public ZoneEvidence free(Suspect suspect) {
    int[] members = suspect.channels();
    ZoneEvidence rest =
        new ZoneEvidence(
            channels,
            separate,
            suspect.shared() ? crests : crests.only(c -> c != members[0]),
            lines.map(both -> both.free(members)));
    rest.separate.replaceAll(
        (symptom, scores) ->
            !suspect.shared() || symptom == suspect.symptom() ? scores.free(members) : scores);
    return rest;
  }

  public void write(DataOutput out) throws IOException {
    out.writeShort(channels);
    out.writeShort(separate.size());
    for (Map.Entry<Symptom, Scores> own : separate.entrySet()) {
      out.writeUTF(own.getKey().name());
      own.getValue().write(out);
    }
    crests.write(out);
    out.writeBoolean(lines.isPresent());
    if (lines.isPresent()) {
      lines.get().joint().write(out);
    }
  }

  public static ZoneEvidence read(DataInput in) throws IOException {
    int channels = in.readUnsignedShort();
    Map<Symptom, Scores> scores = new EnumMap<>(Symptom.class);
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      scores.put(Symptom.valueOf(in.readUTF()), Scores.read(in, channels));
    }
    return new ZoneEvidence(
        channels,
        scores,
        Crests.read(in, channels),
        in.readBoolean()
            ? Optional.of(new Lines(Scores.read(in, 2 * channels)))
            : Optional.empty());
  }

  private ZoneEvidence joined(
      ZoneEvidence other, BinaryOperator<Scores> ofScores, BinaryOperator<Lines> ofLines) {
    ZoneEvidence both =
        new ZoneEvidence(
            channels,
            separate,
            crests.plus(other.crests),
            Stream.concat(lines.stream(), other.lines.stream()).reduce(ofLines));
    other.separate.forEach((symptom, more) -> both.separate.merge(symptom, more, ofScores));
    return both;
  }
}
