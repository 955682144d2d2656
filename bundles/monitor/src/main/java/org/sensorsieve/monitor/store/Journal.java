package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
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
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sensorsieve.core.control.JournalEntry;

/**
 * Entries as JSON lines, in files named after their first sequence number. A line counts once its
 * line end is on disk, so a write that was cut short is overwritten by the next. Entries that
 * cannot be written wait in memory.
 */
final class Journal {
  private static final Format FORMAT = new Format("sensorsieve-journal", 1);
  private static final int MOST_PENDING = 10_000;
  private static final int RECENT = 1000;
  private static final int FILES = 10;
  private static final int LONGEST_FILE = 10_000;

  private final Path directory;
  private final TreeMap<Long, Path> files = new TreeMap<>();
  private final Deque<JournalEntry> pending = new ArrayDeque<>();
  private final Deque<JournalEntry> recent = new ArrayDeque<>();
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
        length = wholeLines(Files.readAllBytes(files.lastEntry().getValue()));
        recent.addAll(fromDisk(RECENT, Long.MAX_VALUE));
        sequence =
            Math.max(files.lastKey() - 1, recent.isEmpty() ? 0 : recent.getFirst().sequence());
      }
    } catch (IOException e) {
      throw Format.damaged(directory, e);
    }
  }

  synchronized JournalEntry add(
      Instant time, String sensor, String event, String user, String detail) {
    JournalEntry entry = new JournalEntry(++sequence, time, sensor, event, user, detail);
    pending.addLast(entry);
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
      long first = pending.getFirst().sequence();
      if (files.isEmpty() || first - files.lastKey() >= perFile) {
        files.put(first, directory.resolve(String.format(Locale.ROOT, "%012d.jsonl", first)));
        length = 0;
      }
      long end = files.lastKey() + perFile;
      List<JournalEntry> batch = pending.stream().takeWhile(e -> e.sequence() < end).toList();
      append(files.lastEntry().getValue(), batch);
      batch.forEach(written -> pending.removeFirst());
    }
    Long needed = files.floorKey(sequence - kept + 1);
    while (needed != null && files.firstKey() < needed) {
      Files.deleteIfExists(files.firstEntry().getValue());
      files.pollFirstEntry();
    }
  }

  synchronized List<JournalEntry> newest(int most) {
    if (most <= recent.size() || recent.size() < RECENT) {
      return recent.stream().limit(Math.max(0, most)).toList();
    }
    List<JournalEntry> entries = new ArrayList<>();
    pending.descendingIterator().forEachRemaining(entries::add);
    try {
      entries.addAll(
          fromDisk(most, pending.isEmpty() ? Long.MAX_VALUE : pending.getFirst().sequence()));
    } catch (IOException e) {
      throw Format.damaged(directory, e);
    }
    return entries.stream().limit(most).toList();
  }

  private void append(Path file, List<JournalEntry> batch) throws IOException {
    Files.createDirectories(directory);
    // Not a channel: an interrupt of the caller must not abort the write.
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      length = out.length() < length ? out.length() : length;
      StringBuilder text = new StringBuilder(length == 0 ? FORMAT.header() + "\n" : "");
      batch.forEach(entry -> text.append(line(entry)).append('\n'));
      byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
      out.setLength(length);
      out.seek(length);
      out.write(bytes);
      out.getFD().sync();
      length += bytes.length;
    }
  }

  private List<JournalEntry> fromDisk(int most, long before) throws IOException {
    List<JournalEntry> entries = new ArrayList<>();
    for (Path file : files.descendingMap().values()) {
      if (entries.size() >= most) {
        break;
      }
      byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
      List<String> lines =
          new String(bytes, 0, wholeLines(bytes), StandardCharsets.UTF_8).lines().toList();
      if (!lines.isEmpty()) {
        FORMAT.parse(lines.get(0), file);
      }
      for (int i = lines.size() - 1; i > 0 && entries.size() < most; i--) {
        entry(lines.get(i)).filter(entry -> entry.sequence() < before).ifPresent(entries::add);
      }
    }
    return entries;
  }

  private static int wholeLines(byte[] bytes) {
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    return end;
  }

  private static JsonObject line(JournalEntry entry) {
    JsonObject json = new JsonObject();
    json.addProperty("sequence", entry.sequence());
    json.addProperty("time", entry.time().toString());
    json.addProperty("sensor", entry.sensor());
    json.addProperty("event", entry.event());
    json.addProperty("user", entry.user());
    json.addProperty("detail", entry.detail());
    return json;
  }

  /** A damaged line is passed over; the hole in the sequence shows it. */
  private static Optional<JournalEntry> entry(String line) {
    try {
      JsonObject json = JsonParser.parseString(line).getAsJsonObject();
      return Optional.of(
          new JournalEntry(
              json.get("sequence").getAsLong(),
              Instant.parse(json.get("time").getAsString()),
              json.get("sensor").getAsString(),
              json.get("event").getAsString(),
              json.get("user").getAsString(),
              json.get("detail").getAsString()));
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }
}
