package org.sensorsieve.recordings.arrays;

import java.util.Arrays;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.NumberType;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * A named array, without its dimensions of length 1. A vector or a scalar has one column.
 *
 * @param path its parts joined by "/"; an attribute's last part begins with "@"
 * @param why for {@link Kind#UNREAD}, what it is and what to do, as in "is complex. Save it real"
 */
public record NamedArray(String path, Kind kind, long rows, long columns, String why) {
  /** What its elements are. */
  public enum Kind {
    REAL,
    WHOLE,
    FLAG,
    /** Read as seconds since 1970 on a wall clock, or as a duration. */
    TIME,
    TEXT,
    UNREAD
  }

  /** A variable of a shape as its users see it, the rows first. */
  public static NamedArray of(String path, Kind kind, long... shape) {
    long[] sizes = Arrays.stream(shape).filter(size -> size != 1).toArray();
    double size = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (Arrays.stream(sizes).anyMatch(length -> length < 0) || size > SizeLimits.BYTES) {
      return unread(path, SizeLimits.BYTES, "is damaged, or over the limit of 16 GiB");
    }
    if (sizes.length > 2) {
      return unread(
          path,
          (long) size,
          "has " + sizes.length + " dimensions. Save it with a column for each sensor");
    }
    return new NamedArray(
        path, kind, sizes.length > 0 ? sizes[0] : 1, sizes.length > 1 ? sizes[1] : 1, "");
  }

  public static NamedArray unread(String path, long size, String why) {
    return new NamedArray(path, Kind.UNREAD, size, 1, why);
  }

  public static Kind kindOf(NumberType type) {
    return type.isWhole() ? Kind.WHOLE : Kind.REAL;
  }

  public static String join(String parent, String name) {
    String tidy = ColumnNames.tidy(name);
    return parent.isEmpty() ? tidy : parent + "/" + tidy;
  }

  public long size() {
    return rows * columns;
  }

  long longest() {
    return Math.max(rows, columns);
  }

  boolean isNumeric() {
    return kind == Kind.REAL || kind == Kind.WHOLE;
  }

  boolean isAttribute() {
    return path.startsWith("@", path.lastIndexOf('/') + 1);
  }

  public String name() {
    return path.substring(path.lastIndexOf('/') + (isAttribute() ? 2 : 1));
  }

  /** The name as patterns see it: "SampleRate" and "sample_rate" are alike but for a space. */
  public String key() {
    return SensorNames.key(Input.shorten(name()));
  }

  String parent() {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  @Override
  public String toString() {
    return Input.quote(path) + " (" + rows + (columns == 1 ? "" : " by " + columns) + ")";
  }
}
