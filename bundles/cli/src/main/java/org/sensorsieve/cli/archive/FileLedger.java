package org.sensorsieve.cli.archive;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.sensorsieve.core.data.RecordingReader.Entry;

/** Which recordings a history was read from, and where each lies in it. */
public final class FileLedger {
  /** Of a history that has not begun. */
  public static final FileLedger EMPTY = new FileLedger(List.of(), Optional.empty(), Standing.NONE);

  /**
   * A recording as it lies on disk.
   *
   * @param path the first of its files, absolute, so that the working directory does not matter
   * @param member its place in that file, if that holds several
   * @param modified in milliseconds since 1970
   */
  public record Stamp(String path, String member, long bytes, long modified) {
    static Stamp of(Entry entry) {
      String first = entry.files().get(0).toString();
      List<File> files = entry.files().stream().map(Path::toFile).toList();
      return new Stamp(
          entry.files().get(0).toAbsolutePath().normalize().toString(),
          entry.name().startsWith(first) ? entry.name().substring(first.length()) : "",
          files.stream().mapToLong(File::length).sum(),
          files.stream().mapToLong(File::lastModified).max().orElse(0));
    }

    String key() {
      return path + member;
    }
  }

  /**
   * A recording that was read.
   *
   * @param rows how many of them
   * @param digest of those rows, to tell a file that has grown from another of the same name
   * @param stem the digest without the last few, which may have been cut off in writing
   * @param start the time of its first sample in the history
   */
  public record Line(
      Stamp stamp, long rows, long digest, OptionalLong stem, Instant start, Instant end) {}

  /** A time as seconds from the first sample of a file. */
  public record Place(String file, double seconds) {}

  private final Map<String, Line> lines = new LinkedHashMap<>();
  private final Optional<Instant> end;
  private final Standing standing;

  /** A later line of one recording replaces the earlier. */
  public FileLedger(Collection<Line> lines, Optional<Instant> end, Standing standing) {
    lines.forEach(line -> this.lines.put(line.stamp().key(), line));
    this.end = end;
    this.standing = standing;
  }

  public List<Line> lines() {
    return List.copyOf(lines.values());
  }

  /** Where the history ends, if it has begun. */
  public Optional<Instant> end() {
    return end;
  }

  /** Without the files that were deleted. One whose folder is gone may only be unmounted. */
  public FileLedger pruned() {
    return new FileLedger(
        lines.values().stream()
            .filter(
                line -> {
                  Path file = Path.of(line.stamp().path());
                  return Files.exists(file) || !Files.exists(file.resolveSibling("."));
                })
            .toList(),
        end,
        standing);
  }

  /** The levels that stand at the history's end. */
  public Standing standing() {
    return standing;
  }

  /** The file in which a span that begins at a time begins. */
  public Optional<Place> placeFrom(Instant time) {
    return lines.values().stream()
        .filter(line -> !time.isBefore(line.start()) && time.isBefore(line.end()))
        .max(Comparator.comparing(Line::start))
        .map(line -> place(line, time));
  }

  /** The file in which a span that ends at a time ends. Resampling may round that time up. */
  public Optional<Place> placeUntil(Instant time, Duration sample) {
    return placeFrom(time.minus(sample.multipliedBy(3).dividedBy(2)))
        .map(place -> new Place(place.file(), place.seconds() + 1.5 * sample.toNanos() / 1e9));
  }

  Optional<Line> line(Stamp stamp) {
    return Optional.ofNullable(lines.get(stamp.key()));
  }

  /** Whether a recording is as it was when it was read. */
  boolean has(Entry entry) {
    Stamp stamp = Stamp.of(entry);
    return line(stamp).filter(line -> line.stamp().equals(stamp)).isPresent();
  }

  private static Place place(Line line, Instant time) {
    return new Place(line.stamp().key(), Times.seconds(line.start(), time));
  }
}
