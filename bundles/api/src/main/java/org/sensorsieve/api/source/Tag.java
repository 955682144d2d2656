package org.sensorsieve.api.source;

import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a source knows of one tag. All but the name is optional, and is otherwise told from the
 * data.
 *
 * @since 1.2
 */
public final class Tag {
  /** What a tag's values are. */
  public enum Kind {
    /** The source does not know. */
    UNKNOWN,
    /** A sensor that swings about a level of no interest. */
    VIBRATION,
    /** A sensor whose level is the measurement, however fast it is polled. */
    SLOW,
    /** A known cause of what slow sensors read, which is taken on trust. */
    INPUT
  }

  private final String name;
  private final Kind kind;
  private final OptionalDouble rate;
  private final String unit;

  private Tag(String name, Kind kind, OptionalDouble rate, String unit) {
    this.name = Objects.requireNonNull(name);
    this.kind = Objects.requireNonNull(kind);
    this.rate = rate;
    this.unit = Objects.requireNonNull(unit);
  }

  /** A tag of which only the name is known. */
  public static Tag named(String name) {
    return new Tag(name, Kind.UNKNOWN, OptionalDouble.empty(), "");
  }

  /** A copy of this kind. */
  public Tag withKind(Kind kind) {
    return new Tag(name, kind, rate, unit);
  }

  /** A copy with so many samples a second. */
  public Tag withRate(double hertz) {
    if (!(hertz > 0 && Double.isFinite(hertz))) {
      throw new IllegalArgumentException("The rate of " + name + " must be above 0, not " + hertz);
    }
    return new Tag(name, kind, OptionalDouble.of(hertz), unit);
  }

  /** A copy with a unit, such as "°C". */
  public Tag withUnit(String unit) {
    return new Tag(name, kind, rate, unit);
  }

  /** The name of its sensor. */
  public String name() {
    return name;
  }

  /** What its values are. */
  public Kind kind() {
    return kind;
  }

  /** In Hz. */
  public OptionalDouble rate() {
    return rate;
  }

  /** Empty text if it is not known. */
  public String unit() {
    return unit;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tag tag
        && name.equals(tag.name)
        && kind == tag.kind
        && rate.equals(tag.rate)
        && unit.equals(tag.unit);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, kind, rate, unit);
  }

  @Override
  public String toString() {
    return name + " " + kind + (rate.isPresent() ? " " + rate.getAsDouble() + " Hz " : " ") + unit;
  }
}
