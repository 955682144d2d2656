package org.sensorsieve.monitor.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.sensorsieve.core.control.JournalRecord;

/**
 * A monitor's journal and saved state. A file of reserved space is given up when the disk is full,
 * so that the entries of the next while still fit.
 */
public final class JournalStore {
  private static final int RESERVE = 1 << 20;

  private final Path directory;
  private final boolean durable;
  private final Journal journal;
  private final SavedState saved;
  private volatile int kept = 10_000_000;
  private volatile Optional<String> trouble = Optional.empty();

  private JournalStore(Path directory, boolean durable) {
    this.directory = directory;
    this.durable = durable;
    journal = new Journal(directory.resolve("journal"));
    saved = durable ? SavedState.read(directory.resolve("state.json")) : SavedState.EMPTY;
    if (durable) {
      journal.load();
    }
  }

  /** Reads a monitor's folder; a damaged or newer file throws {@link InputException}. */
  public static JournalStore open(Path directory) {
    return new JournalStore(directory, true);
  }

  /** For a monitor that must not touch any folder. */
  public static JournalStore inMemory() {
    return new JournalStore(Path.of(""), false);
  }

  /** The state as it was found on opening. */
  public SavedState saved() {
    return saved;
  }

  /** Sets how many entries the journal keeps. */
  public void keep(int entries) {
    kept = entries;
  }

  /** Adds an entry, which the next commit writes. */
  public JournalRecord add(Instant time, String sensor, String event, String user, String detail) {
    return journal.add(time, sensor, event, user, detail, List.of());
  }

  /** Adds one entry about several sensors. */
  public void addGroup(Instant time, List<String> sensors, String event, String detail) {
    journal.add(time, "", event, "", detail, sensors);
  }

  /** The newest entries about one sensor, newest first. */
  public List<JournalRecord> about(String sensor, int most) {
    return journal.about(sensor, most);
  }

  public List<JournalRecord> newest(int most) {
    return journal.newest(most);
  }

  /** Writes the journal, then the state; false if that has to be tried again. */
  public synchronized boolean commit(SavedState state) {
    if (!durable) {
      return true;
    }
    Path reserve = directory.resolve("reserve");
    try {
      try {
        write(state);
      } catch (IOException e) {
        Files.deleteIfExists(reserve);
        write(state);
      }
    } catch (IOException e) {
      trouble =
          Optional.of(
              "The journal and the alarm state cannot be written to "
                  + directory
                  + " ("
                  + e.getMessage()
                  + "). They wait in memory; make room or give access.");
      return false;
    }
    trouble =
        reserve(reserve)
            ? Optional.empty()
            : Optional.of(
                "The disk of " + directory + " is nearly full. Make room for the journal.");
    return true;
  }

  /** What is wrong with the disk. */
  public Optional<String> trouble() {
    return trouble;
  }

  private void write(SavedState state) throws IOException {
    journal.flush(kept);
    state.write(directory.resolve("state.json"));
  }

  private boolean reserve(Path file) {
    try {
      if (!Files.exists(file)) {
        if (Files.getFileStore(directory).getUsableSpace() < 4L * RESERVE) {
          return false;
        }
        // Random, so that a file system that compresses keeps the space too.
        byte[] filler = new byte[RESERVE];
        new SplittableRandom(0).nextBytes(filler);
        Files.write(file, filler);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
