package org.sensorsieve.monitor.store;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The vibration data that is being collected, in a folder that outlasts a restart: a spool for each
 * stream, and an index. For one thread.
 */
public final class Spools {
  private static final Logger LOG = LoggerFactory.getLogger(Spools.class);
  private static final Format FORMAT = new Format("sensorsieve-collection", 1);

  /**
   * What the data is for.
   *
   * @param purpose empty text unless a user has asked
   * @param distrusted the sensors that were faulty or out of service meanwhile
   * @param returning the repaired sensors that it is to bring back into the model
   */
  public record Errand(
      String purpose, String user, Set<String> distrusted, Set<String> returning) {}

  private final Path folder;
  private final List<Spool> spools = new ArrayList<>();
  private int files;

  public Spools(Path folder) {
    this.folder = folder;
  }

  public Path folder() {
    return folder;
  }

  /**
   * Takes up what an earlier run has left. If that is damaged or newer it is deleted, and this
   * throws {@link InputException}.
   */
  public Optional<Errand> resume() {
    try {
      Optional<Errand> errand =
          FORMAT.read(
              folder.resolve("index.json"),
              json -> {
                Format.objects(json, "spools").forEach(this::reopen);
                return new Errand(
                    json.get("purpose").getAsString(),
                    json.get("user").getAsString(),
                    Set.copyOf(Format.texts(json, "distrusted")),
                    json.has("returning") ? Set.copyOf(Format.texts(json, "returning")) : Set.of());
              });
      deleteStrays();
      return errand;
    } catch (InputException e) {
      discard(spool -> true);
      throw e;
    }
  }

  /** The spool of these sensors, if it is at this rate. */
  public Optional<Spool> find(List<String> sensors, double rate) {
    return spools.stream()
        .filter(spool -> spool.sensors().equals(sensors) && Windowing.sameRate(spool.rate(), rate))
        .findAny();
  }

  /**
   * Adds as many of the rows as are still needed. They take the place of other data of their
   * sensors.
   */
  public void add(List<String> sensors, Window given, boolean afterGap, long needed)
      throws IOException {
    Spool spool = find(sensors, given.rate()).orElse(null);
    if (spool == null) {
      spool = open(sensors, given.rate(), new Latecomers());
    }
    int restart = spool.latecomers.restartAt(given, spool.rows(), needed);
    Window rows = restart > 0 ? given.slice(restart, given.length()) : given;
    if (restart >= 0) {
      discard(spool::equals);
      spool = open(sensors, given.rate(), spool.latecomers);
    }
    long before = spool.rows();
    int taken = (int) Math.min(rows.length(), needed - before);
    if (taken > 0) {
      spool.add(taken == rows.length() ? rows : rows.slice(0, taken), afterGap);
    }
    // Not at once: just after a start, a stream may still lack some of its tags.
    if (before < Spool.SHORTEST && spool.rows() >= Spool.SHORTEST) {
      Spool kept = spool;
      discard(other -> !other.equals(kept) && !Collections.disjoint(other.sensors(), sensors));
    }
  }

  public boolean isEmpty() {
    return spools.isEmpty();
  }

  /** Makes the data so far outlast a kill. */
  public void save(Errand errand) throws IOException {
    JsonObject json = FORMAT.header();
    json.addProperty("purpose", errand.purpose());
    json.addProperty("user", errand.user());
    json.add("distrusted", Format.array(new TreeSet<>(errand.distrusted())));
    json.add("returning", Format.array(new TreeSet<>(errand.returning())));
    JsonArray list = new JsonArray();
    for (Spool spool : spools) {
      list.add(spool.settle());
    }
    json.add("spools", list);
    Format.write(folder.resolve("index.json"), json);
  }

  /** Lets go of the files, and keeps them. */
  public void close() {
    spools.forEach(Spools::close);
    spools.clear();
  }

  /** Deletes some spools, and the index with them: it must be saved again. */
  public void discard(Predicate<Spool> unwanted) {
    List<Spool> gone = spools.stream().filter(unwanted).toList();
    gone.forEach(Spools::close);
    spools.removeAll(gone);
    if (!gone.isEmpty() || spools.isEmpty()) {
      delete(folder.resolve("index.json"));
      deleteStrays();
    }
  }

  private Spool open(List<String> sensors, double rate, Latecomers latecomers) throws IOException {
    Spool spool = new Spool(file(++files), sensors, rate, latecomers);
    spools.add(spool);
    return spool;
  }

  private void reopen(JsonObject entry) {
    int number = Integer.parseInt(entry.get("file").getAsString().replace(".rows", ""));
    files = Math.max(files, number);
    try {
      Spool spool =
          new Spool(
              file(number),
              Format.texts(entry, "sensors"),
              entry.get("rate").getAsDouble(),
              new Latecomers());
      spools.add(spool);
      spool.resume(entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path file(int number) {
    return folder.resolve(number + ".rows");
  }

  private void deleteStrays() {
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, "*.rows")) {
      for (Path file : found) {
        if (spools.stream().noneMatch(spool -> spool.file().equals(file))) {
          delete(file);
        }
      }
    } catch (IOException e) {
      LOG.debug("{} cannot be listed", folder, e);
    }
  }

  private static void close(Spool spool) {
    try {
      spool.close();
    } catch (IOException e) {
      LOG.warn("{} cannot be closed", spool.file(), e);
    }
  }

  private static void delete(Path file) {
    try {
      if (Files.exists(file)) {
        Files.delete(file);
      }
    } catch (IOException e) {
      LOG.warn("{} cannot be deleted", file, e);
    }
  }
}
