package org.sensorsieve.monitor.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.data.AtomicFile;

/**
 * Entries as JSON lines, in files named after their first sequence number. A line counts once its
 * line end is on disk, so a write that was cut short is overwritten by the next. Entries that
 * cannot be written wait in memory.
 */
final class Journal {
  static final Format FORMAT = new Format("sensorsieve-journal", 1);
  private static final int MOST_PENDING = 10_000;
  private static final int RECENT = 1000;
  private static final int FILES = 10;
  private static final int LONGEST_FILE = 10_000;

  private final Path directory;
  private final TreeMap<Long, Path> files = new TreeMap<>();
  private final Deque<JournalLine> pending = new ArrayDeque<>();
  private final JournalReader reader = new JournalReader();
  private final Deque<JournalRecord> recent = new ArrayDeque<>();
  private long sequence;
  private long length;

  /** A journal that reads nothing until it is {@linkplain #load loaded}. */
  Journal(Path directory) {
    this.directory = directory;
  }

  synchronized void load() {
    if (!Files.isDirectory(directory)) {
      return;
    }
    try (Stream<Path> list = Files.list(directory)) {
      list.filter(file -> file.getFileName().toString().matches("\\d{12}\\.jsonl"))
          .forEach(
              file ->
                  files.put(Long.parseLong(file.getFileName().toString().substring(0, 12)), file));
      if (!files.isEmpty()) {
        length = JournalReader.wholeLines(Files.readAllBytes(files.lastEntry().getValue()));
        recent.addAll(reader.newest(snapshot(), RECENT));
        sequence =
            Math.max(files.lastKey() - 1, recent.isEmpty() ? 0 : recent.getFirst().sequence());
      }
    } catch (IOException e) {
      throw Format.damaged(directory, e);
    }
  }

  synchronized JournalRecord add(
      Instant time, String sensor, String event, String user, String detail, List<String> group) {
    JournalRecord entry = new JournalRecord(++sequence, time, sensor, event, user, detail);
    pending.addLast(new JournalLine(entry, group));
    recent.addFirst(entry);
    if (pending.size() > MOST_PENDING) {
      pending.removeFirst();
    }
    if (recent.size() > RECENT) {
      recent.removeLast();
    }
    return entry;
  }

  /** Forces what was added to disk, and drops the files that the newest entries do not need. */
  synchronized void flush(int kept) throws IOException {
    int perFile = Math.min(LONGEST_FILE, kept / FILES);
    while (!pending.isEmpty()) {
      long first = pending.getFirst().entry().sequence();
      if (files.isEmpty() || first - files.lastKey() >= perFile) {
        files.put(first, directory.resolve(String.format(Locale.ROOT, "%012d.jsonl", first)));
        length = 0;
      }
      long end = files.lastKey() + perFile;
      List<JournalLine> batch =
          pending.stream().takeWhile(line -> line.entry().sequence() < end).toList();
      append(files.lastEntry().getValue(), batch);
      batch.forEach(written -> pending.removeFirst());
    }
    Long needed = files.floorKey(sequence - kept + 1);
    while (needed != null && files.firstKey() < needed) {
      Files.deleteIfExists(files.firstEntry().getValue());
      files.pollFirstEntry();
    }
  }

  /** Holds up no writer, however many are asked for. */
  List<JournalRecord> newest(int most) {
    synchronized (this) {
      if (most <= recent.size() || recent.size() < RECENT) {
        return recent.stream().limit(Math.max(0, most)).toList();
      }
    }
    try {
      return reader.newest(snapshot(), most);
    } catch (IOException e) {
      throw Format.damaged(directory, e);
    }
  }

  /** The newest entries about one sensor. Holds up no writer. */
  List<JournalRecord> about(String sensor, int most) {
    try {
      return reader.about(snapshot(), sensor, Math.max(0, most));
    } catch (IOException e) {
      throw Format.damaged(directory, e);
    }
  }

  private synchronized JournalReader.Snapshot snapshot() {
    List<JournalLine> unwritten = new ArrayList<>();
    pending.descendingIterator().forEachRemaining(unwritten::add);
    // A file that could not be made yet is left out; those before it are complete.
    boolean begun = length > 0;
    return new JournalReader.Snapshot(
        files.descendingMap().values().stream().skip(begun ? 0 : 1).toList(),
        begun ? length : Long.MAX_VALUE,
        unwritten);
  }

  private void append(Path file, List<JournalLine> batch) throws IOException {
    AtomicFile.createDirectories(directory);
    // Not a channel: an interrupt of the caller must not abort the write.
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      length = out.length() < length ? out.length() : length;
      StringBuilder text = new StringBuilder(length == 0 ? FORMAT.header() + "\n" : "");
      batch.forEach(line -> text.append(line.json()).append('\n'));
      byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
      out.setLength(length);
      out.seek(length);
      out.write(bytes);
      out.getFD().sync();
      if (length == 0) {
        AtomicFile.forceName(file);
      }
      length += bytes.length;
    }
  }
}
