package org.sensorsieve.recordings.channels;

import java.util.List;
import java.util.OptionalInt;

/**
 * One series of numbers in a file.
 *
 * @param group what tells it from others of its name, and which times are its own; may be empty
 * @param name empty if the file gives none
 * @param rate NaN if the file does not state it
 * @param stretches in order, the first from sample 0
 * @param qualifies the channel whose qualities it holds, if its place in the file says so
 */
public record Channel(
    String group,
    String name,
    Role role,
    long length,
    double rate,
    List<Stretch> stretches,
    String unit,
    OptionalInt qualifies) {
  /** What the file's types say about a series. Its name and its values may say more. */
  public enum Role {
    NUMBERS,
    /** Times or qualities, or else of no use. */
    AUXILIARY,
    /** Seconds since 1970. */
    UTC,
    /** Seconds since 1970 on a wall clock, or a duration. */
    LOCAL_TIME
  }

  /** Samples that follow each other without a pause, from one of them and its time on. */
  public record Stretch(long sample, double start) {}

  /** A series that was recorded without a pause. */
  public static Channel unbroken(
      String group, String name, Role role, long length, double rate, double start, String unit) {
    return new Channel(
        group, name, role, length, rate, List.of(new Stretch(0, start)), unit, OptionalInt.empty());
  }

  public Channel qualifying(int owner) {
    return new Channel(group, name, role, length, rate, stretches, unit, OptionalInt.of(owner));
  }

  public double start() {
    return stretches.get(0).start();
  }

  /** The time after its last sample. */
  public double end() {
    Stretch last = stretches.get(stretches.size() - 1);
    return last.start() + (length - last.sample()) / rate;
  }

  public String path() {
    return group.isEmpty() ? name : group + "/" + name;
  }

  public Channel withoutRate() {
    return new Channel(
        group, name, role, length, Double.NaN, stretches.subList(0, 1), unit, qualifies);
  }
}
