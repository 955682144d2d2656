package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.store.LevelStore;
import org.sensorsieve.monitor.store.MemoryStore;
import org.sensorsieve.monitor.store.SavedMemory;

/**
 * Hands the memory of each group's pipeline on to the next, and keeps it, the trends and the logs
 * of slow tags on disk. A large network's files are written less often, so that the wear of the
 * disk is bounded. Safe for all threads.
 */
final class MemoryKeeper {
  private final MemoryStore store;
  private final StatusBoard board;
  private final Time time;

  private final LevelStore levelStore;
  private final SlowTagLogs levels;
  private final Map<String, Slot> slots = new ConcurrentSkipListMap<>();

  /** A kill then costs a slow group a row or a few, and history may fill even those. */
  private final Schedule levelWrites =
      new Schedule("The recent values of slow tags", Duration.ofMinutes(1), 5_000);

  /** Ten minutes are less than a pixel of a plot over weeks. */
  private final Schedule trendWrites =
      new Schedule("The calibration history", Duration.ofMinutes(10), 5_000);

  private volatile Trends trends = new Trends();
  private long levelsWritten;
  private volatile boolean open;

  /** One group's memory. */
  private final class Slot {
    /** Evidence takes minutes to hours to build up, so the loss of one minute is small. */
    final Schedule writes =
        new Schedule("The evidence on the sensors", Duration.ofMinutes(1), 50_000);

    volatile Optional<SavedMemory> latest = Optional.empty();

    /** Whether the latest is in the file alone, as it is while its pipeline runs. */
    volatile boolean stored;
  }

  @FunctionalInterface
  private interface Write {
    long bytes() throws IOException;
  }

  @FunctionalInterface
  private interface SetAside {
    Path name() throws IOException;
  }

  /** A keeper that touches no file until it is {@linkplain #open opened}. */
  MemoryKeeper(Path directory, SlowTagLogs levels, StatusBoard board, Time time) {
    store = new MemoryStore(directory);
    levelStore = new LevelStore(directory);
    this.levels = levels;
    this.board = board;
    this.time = time;
  }

  /** Reads the files. One that cannot be used is set aside, as the monitor can do without it. */
  void open() {
    open = true;
    slot("");
    try {
      levelStore.readInto(levels);
    } catch (InputException e) {
      setAside(levelStore::setAside, "The values of slow tags are gathered anew.", e);
    }
    try {
      trends = store.readTrends().orElseGet(Trends::new);
    } catch (InputException e) {
      setAside(store::setTrendsAside, "The calibration history begins anew.", e);
    }
  }

  /** From now on nothing is written: the folder may have another owner. */
  void close() {
    open = false;
  }

  Trends trends() {
    return trends;
  }

  synchronized Optional<SavedMemory> latest(String group) {
    Slot slot = slot(group);
    if (slot.stored && open) {
      read(group, slot);
    }
    return slot.latest;
  }

  /** Gives up a memory that cannot be recalled. */
  void discard(String group, RuntimeException why) {
    slot(group).latest = Optional.empty();
    setAside(
        () -> store.setMemoryAside(group),
        "The evidence on the sensors is gathered anew; raised flags stay.",
        why);
  }

  /** Whether it is time to write a memory again. */
  boolean due(String group) {
    return slot(group).writes.due();
  }

  /**
   * Writes the logs of slow tags if they have changed, when that is due or at the last. For one
   * thread.
   */
  void keepLevels(boolean last) {
    long changes = levels.changes();
    if (changes != levelsWritten
        && (last || levelWrites.due())
        && levelWrites.run(() -> levelStore.write(levels))) {
      levelsWritten = changes;
    }
  }

  /** Has the trends written with the next memory. */
  void hurryTrends() {
    trendWrites.next = OptionalLong.empty();
  }

  /**
   * Writes the memory, and the trends if they are due.
   *
   * @param last whether the pipeline ends, so that the next needs the memory at once
   * @return false if that has to be tried again
   */
  synchronized boolean keep(String group, SavedMemory memory, boolean last) {
    Slot slot = slot(group);
    boolean kept = slot.writes.run(() -> store.write(group, memory));
    slot.stored = kept && open && !last;
    slot.latest = slot.stored ? Optional.empty() : Optional.of(memory);
    if (last || trendWrites.due() || trendWrites.trouble.isPresent()) {
      kept &= trendWrites.run(() -> store.write(trends));
    }
    return kept;
  }

  /** What cannot be written. */
  List<String> warnings() {
    return Stream.concat(
            slots.values().stream().map(slot -> slot.writes), Stream.of(trendWrites, levelWrites))
        .flatMap(writes -> writes.trouble.stream())
        .distinct()
        .toList();
  }

  /** A group's file is read when it is first needed. */
  private Slot slot(String group) {
    Slot fresh = new Slot();
    Slot known = slots.putIfAbsent(group, fresh);
    if (known == null && open) {
      read(group, fresh);
    }
    return known == null ? fresh : known;
  }

  private void read(String group, Slot into) {
    into.stored = false;
    try {
      into.latest = store.readMemory(group);
    } catch (InputException e) {
      discard(group, e);
    }
  }

  private void setAside(SetAside move, String effect, RuntimeException why) {
    String where;
    try {
      where = " The file is now " + move.name().getFileName() + ".";
    } catch (IOException e) {
      where = "";
    }
    // The first sentence names the fault; the cure that follows it is what was just done.
    String fault = Wording.cause(why).split("(?<=\\.) ", 2)[0];
    board.note("", "memory lost", "", fault + " " + effect + where);
  }

  /** When one file is written next. */
  private final class Schedule {
    private final String content;
    private final Duration shortest;
    private final long bytesPerSecond;
    private volatile OptionalLong next = OptionalLong.empty();
    private volatile Optional<String> trouble = Optional.empty();

    Schedule(String content, Duration shortest, long bytesPerSecond) {
      this.content = content;
      this.shortest = shortest;
      this.bytesPerSecond = bytesPerSecond;
    }

    boolean due() {
      return next.stream().allMatch(at -> time.nanos() - at >= 0);
    }

    boolean run(Write write) {
      long bytes = 0;
      try {
        bytes = open ? write.bytes() : 0;
        trouble = Optional.empty();
      } catch (IOException e) {
        trouble =
            Optional.of(
                content
                    + " cannot be stored, and a restart would lose it ("
                    + e.getMessage()
                    + "). Make room or give access.");
      }
      next =
          OptionalLong.of(
              time.nanos()
                  + Math.max(shortest.toNanos(), TimeUnit.SECONDS.toNanos(bytes / bytesPerSecond)));
      return trouble.isEmpty();
    }
  }
}
