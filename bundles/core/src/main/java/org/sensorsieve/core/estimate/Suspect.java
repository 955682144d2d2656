package org.sensorsieve.core.estimate;

import java.util.Arrays;
import java.util.List;

/**
 * One sensor, or several that share one value of a symptom.
 *
 * @param members channels of a zone, ascending
 */
public record Suspect(List<Integer> members, Symptom symptom) {
  public Suspect {
    members = members.size() == 1 ? List.copyOf(members) : members.stream().sorted().toList();
  }

  /** One sensor, of which no symptom is known. It may be wrong in every way, as any single one. */
  public static Suspect any(int channel) {
    return new Suspect(List.of(channel), Symptom.GAIN);
  }

  /** A new array of the members. */
  public int[] channels() {
    int[] channels = new int[members.size()];
    Arrays.setAll(channels, members::get);
    return channels;
  }

  public boolean shared() {
    return members.size() > 1;
  }
}
