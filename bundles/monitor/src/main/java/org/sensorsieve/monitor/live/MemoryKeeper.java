package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.store.MemoryStore;
import org.sensorsieve.monitor.store.SavedMemory;

/**
 * Hands a pipeline's memory on to the next, and keeps it and the trends on disk. A large network's
 * files are written less often, so that the wear of the disk is bounded. Safe for all threads.
 */
final class MemoryKeeper {
  private final MemoryStore store;
  private final StatusBoard board;
  private final Time time;

  /** Evidence takes minutes to hours to build up, so the loss of one minute is small. */
  private final Schedule memoryWrites =
      new Schedule("The evidence on the sensors", Duration.ofMinutes(1), 50_000);

  /** Ten minutes are less than a pixel of a plot over weeks. */
  private final Schedule trendWrites =
      new Schedule("The calibration history", Duration.ofMinutes(10), 5_000);

  private volatile Trends trends = new Trends();
  private volatile Optional<SavedMemory> latest = Optional.empty();
  private volatile boolean open;

  @FunctionalInterface
  private interface Write {
    long bytes() throws IOException;
  }

  @FunctionalInterface
  private interface SetAside {
    Path name() throws IOException;
  }

  /** A keeper that touches no file until it is {@linkplain #open opened}. */
  MemoryKeeper(MemoryStore store, StatusBoard board, Time time) {
    this.store = store;
    this.board = board;
    this.time = time;
  }

  /** Reads the files. One that cannot be used is set aside, as the monitor can do without it. */
  void open() {
    open = true;
    try {
      latest = store.readMemory();
    } catch (InputException e) {
      discard(e);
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

  Optional<SavedMemory> latest() {
    return latest;
  }

  /** Gives up a memory that cannot be recalled. */
  void discard(RuntimeException why) {
    latest = Optional.empty();
    setAside(
        store::setMemoryAside,
        "The evidence on the sensors is gathered anew; raised flags stay.",
        why);
  }

  /** Whether it is time to write the memory again. */
  boolean due() {
    return memoryWrites.due();
  }

  /**
   * Writes the memory, and the trends if they are due or wanted.
   *
   * @return false if that has to be tried again
   */
  boolean keep(SavedMemory memory, boolean withTrends) {
    latest = Optional.of(memory);
    boolean kept = memoryWrites.run(() -> store.write(memory));
    if (withTrends || trendWrites.due() || trendWrites.trouble.isPresent()) {
      kept &= trendWrites.run(() -> store.write(trends));
    }
    return kept;
  }

  /** What cannot be written. */
  List<String> warnings() {
    return Stream.concat(memoryWrites.trouble.stream(), trendWrites.trouble.stream()).toList();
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
