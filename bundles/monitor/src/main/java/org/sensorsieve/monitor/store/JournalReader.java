package org.sensorsieve.monitor.store;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.core.control.JournalRecord;

/**
 * Reads the journal's files while they are written and deleted. Readers take turns, so that they
 * cost one core at most, but share no lock with the writer.
 */
final class JournalReader {
  /**
   * The journal at one moment.
   *
   * @param files newest first
   * @param length of the newest file, as far as it is written
   * @param pending the entries that are in no file yet, newest first
   */
  record Snapshot(List<Path> files, long length, List<JournalLine> pending) {}

  /** A sensor's entries are looked for in so many files: a million entries, at 8 MB of index. */
  private static final int MOST_INDEXED = 100;

  private final Map<Path, Index> indexes = new HashMap<>();

  /** Where the entries of one file are, by the hash of their sensors. It grows with the file. */
  private static final class Index {
    int[] hashes = new int[0];
    int[] offsets = new int[0];
    int size;
    int length;

    void add(String sensor, int offset) {
      if (size == hashes.length) {
        hashes = Arrays.copyOf(hashes, size + size / 2 + 16);
        offsets = Arrays.copyOf(offsets, hashes.length);
      }
      hashes[size] = sensor.hashCode();
      offsets[size++] = offset;
    }
  }

  synchronized List<JournalRecord> newest(Snapshot journal, int most) throws IOException {
    List<JournalRecord> entries = new ArrayList<>();
    journal.pending().stream().limit(most).forEach(line -> entries.add(line.entry()));
    for (int f = 0; f < journal.files().size() && entries.size() < most; f++) {
      Path file = journal.files().get(f);
      byte[] bytes = read(file, 0, f == 0 ? journal.length() : Long.MAX_VALUE);
      List<String> lines =
          new String(bytes, 0, wholeLines(bytes), StandardCharsets.UTF_8).lines().toList();
      if (!lines.isEmpty()) {
        Journal.FORMAT.parse(lines.get(0), file);
      }
      for (int i = lines.size() - 1; i > 0 && entries.size() < most; i--) {
        JournalLine.parse(lines.get(i)).ifPresent(line -> entries.add(line.entry()));
      }
    }
    return entries;
  }

  /** A file is read once, to index it; later calls read only what they return. */
  synchronized List<JournalRecord> about(Snapshot journal, String sensor, int most)
      throws IOException {
    List<JournalRecord> entries = new ArrayList<>();
    journal.pending().stream()
        .filter(line -> line.sensors().contains(sensor))
        .limit(most)
        .forEach(line -> entries.add(line.entry()));
    List<Path> files = journal.files().stream().limit(MOST_INDEXED).toList();
    indexes.keySet().retainAll(Set.copyOf(files));
    for (int f = 0; f < files.size() && entries.size() < most; f++) {
      long length = f == 0 ? journal.length() : Long.MAX_VALUE;
      Index index = index(files.get(f), length);
      long before = length;
      for (int i = index.size - 1; i >= 0 && entries.size() < most; i--) {
        if (index.hashes[i] == sensor.hashCode() && index.offsets[i] < before) {
          before = index.offsets[i];
          lineAt(files.get(f), before)
              .filter(line -> line.sensors().contains(sensor))
              .ifPresent(line -> entries.add(line.entry()));
        }
      }
    }
    return entries;
  }

  /** The length up to the last line end. */
  static int wholeLines(byte[] bytes) {
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    return end;
  }

  private Index index(Path file, long length) throws IOException {
    Index index = indexes.computeIfAbsent(file, unused -> new Index());
    byte[] bytes = read(file, index.length, length);
    int from = 0;
    for (int to = 0; to < bytes.length; to++) {
      if (bytes[to] == '\n') {
        int offset = index.length + from;
        JournalLine.sensorsOf(new String(bytes, from, to - from, StandardCharsets.UTF_8))
            .forEach(sensor -> index.add(sensor, offset));
        from = to + 1;
      }
    }
    index.length += from;
    return index;
  }

  private static Optional<JournalLine> lineAt(Path file, long offset) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        BufferedReader text =
            new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      in.skipNBytes(offset);
      return Optional.ofNullable(text.readLine()).flatMap(JournalLine::parse);
    } catch (NoSuchFileException dropped) {
      return Optional.empty();
    }
  }

  /** Nothing, if the file has been dropped meanwhile. */
  private static byte[] read(Path file, long from, long to) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(from);
      return in.readNBytes((int) Math.max(0, Math.min(Integer.MAX_VALUE, to - from)));
    } catch (NoSuchFileException | EOFException dropped) {
      return new byte[0];
    }
  }
}
