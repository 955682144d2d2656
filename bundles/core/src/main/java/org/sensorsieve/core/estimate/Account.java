package org.sensorsieve.core.estimate;

import java.util.List;

/**
 * Who is wrong in one symptom.
 *
 * @param misfit twice the log likelihood that is gained if the suspects are free
 * @param price what they cost
 */
public record Account(List<Suspect> suspects, double misfit, double price) {
  /** Nobody is. */
  public static final Account NONE = new Account(List.of(), 0, 0);

  public Account {
    suspects = List.copyOf(suspects);
  }

  /** How much better it is than {@link #NONE}. */
  public double merit() {
    return misfit - price;
  }

  /** Above 1 if it is better than none. Of one sensor, its standard errors over the limit. */
  public double score() {
    return price > 0 ? Math.sqrt(misfit / price) : 0;
  }

  /** The channels of all suspects, ascending. */
  public List<Integer> members() {
    return suspects.stream().flatMap(s -> s.members().stream()).distinct().sorted().toList();
  }

  /** The better of the two; this if they are equal. */
  public Account or(Account other) {
    return other.merit() > merit() ? other : this;
  }
}
