package org.sensorsieve.monitor.store;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;

/**
 * The numbered models of one monitor. A model exists once the index names it, and no file of one is
 * ever written over.
 */
public final class ModelStore {
  private static final Format FORMAT = new Format("sensorsieve-models", 1);
  private static final int KEPT = 10;
  private static final Pattern NAME = Pattern.compile("v([1-9]\\d{0,8})\\.model");

  /** The last is the highest version that has been active. */
  private record Index(List<StoredVersion> versions, String imported, int tried) {}

  private final Path directory;
  private volatile Index index = new Index(List.of(), "", 0);

  /** A store that is empty until it is {@linkplain #load loaded}. */
  public ModelStore(Path directory) {
    this.directory = directory;
  }

  /**
   * Reads the index; a damaged or newer one throws {@link InputException}. Without one, the files
   * that are there are the versions, and the newest is active.
   */
  public synchronized void load() throws IOException {
    Optional<Index> stored =
        FORMAT.read(
            directory.resolve("index.json"),
            json ->
                new Index(
                    Format.objects(json, "models")
                        .map(
                            model ->
                                new StoredVersion(
                                    model.get("number").getAsInt(),
                                    Instant.parse(model.get("created").getAsString()),
                                    model.get("active").getAsBoolean(),
                                    model.get("note").getAsString()))
                        .toList(),
                    json.get("imported").getAsString(),
                    json.has("tried") ? json.get("tried").getAsInt() : 0));
    index = stored.isPresent() ? stored.get() : rebuilt();
  }

  private Index rebuilt() throws IOException {
    NavigableSet<Integer> numbers = onDisk();
    List<StoredVersion> versions = new ArrayList<>();
    for (int number : numbers) {
      versions.add(
          new StoredVersion(
              number,
              Files.getLastModifiedTime(file(number)).toInstant(),
              number == numbers.last(),
              "Found without an index."));
    }
    return new Index(List.copyOf(versions), "", 0);
  }

  private NavigableSet<Integer> onDisk() throws IOException {
    if (!Files.isDirectory(directory)) {
      return new TreeSet<>();
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> NAME.matcher(String.valueOf(file.getFileName())))
          .filter(Matcher::matches)
          .map(name -> Integer.valueOf(name.group(1)))
          .collect(Collectors.toCollection(TreeSet::new));
    }
  }

  /** Oldest first. */
  public List<StoredVersion> versions() {
    return index.versions();
  }

  public OptionalInt active() {
    return versions().stream()
        .filter(StoredVersion::active)
        .mapToInt(StoredVersion::version)
        .findAny();
  }

  /** The newest version, if it has never been active. */
  public OptionalInt waiting() {
    int tried = tried();
    return versions().stream()
        .mapToInt(StoredVersion::version)
        .filter(version -> version > tried)
        .max();
  }

  private int tried() {
    return Math.max(index.tried(), active().orElse(0));
  }

  /** The digest of the last file that the {@code model} key named. */
  public String imported() {
    return index.imported();
  }

  public Path file(int version) {
    return directory.resolve("v" + version + ".model");
  }

  /** Saves a model as the next version, and drops the oldest that are not active. */
  public synchronized int add(Model model, ModelService service, Instant now, String note)
      throws IOException {
    List<StoredVersion> versions = new ArrayList<>(versions());
    int version =
        Stream.concat(versions.stream().map(StoredVersion::version), onDisk().stream())
                .reduce(0, Math::max)
            + 1;
    AtomicFile.createDirectories(directory);
    service.save(model, file(version));
    List<StoredVersion> dropped =
        versions.stream()
            .filter(old -> !old.active())
            .limit(Math.max(0, versions.size() + 1 - KEPT))
            .toList();
    versions.removeAll(dropped);
    versions.add(new StoredVersion(version, now, false, note));
    try {
      write(new Index(List.copyOf(versions), imported(), index.tried()));
    } catch (IOException e) {
      // The caller tries again, under the same number.
      Files.deleteIfExists(file(version));
      throw e;
    }
    for (StoredVersion old : dropped) {
      Files.deleteIfExists(file(old.version()));
    }
    return version;
  }

  /** Makes a version the active one, and notes the digest of the last file imported. */
  public synchronized void activate(int version, String imported) throws IOException {
    write(
        new Index(
            versions().stream()
                .map(
                    v ->
                        new StoredVersion(
                            v.version(), v.created(), v.version() == version, v.note()))
                .toList(),
            imported,
            Math.max(version, tried())));
  }

  private void write(Index changed) throws IOException {
    JsonArray models = new JsonArray();
    for (StoredVersion version : changed.versions()) {
      JsonObject model = new JsonObject();
      model.addProperty("number", version.version());
      model.addProperty("created", version.created().toString());
      model.addProperty("active", version.active());
      model.addProperty("note", version.note());
      models.add(model);
    }
    JsonObject json = FORMAT.header();
    json.addProperty("imported", changed.imported());
    json.addProperty("tried", changed.tried());
    json.add("models", models);
    Format.write(directory.resolve("index.json"), json);
    index = changed;
  }
}
