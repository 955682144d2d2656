package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.engine.Memory;

/** The files that hold what a monitor has learnt while judging. */
public final class MemoryStore {
  private final Path directory;
  private final BinaryFile trends;

  public MemoryStore(Path directory) {
    this.directory = directory;
    trends = new BinaryFile(directory.resolve("trends.bin"), new Format("sensorsieve-trends", 1));
  }

  /** A damaged or newer file throws {@link InputException}. */
  public Optional<SavedMemory> readMemory(String group) {
    return memory(group)
        .read(
            (header, bytes) ->
                new SavedMemory(
                    new Memory(bytes),
                    header.get("training").getAsInt(),
                    Set.copyOf(Format.texts(header, "flags")),
                    Format.times(header, "replaced"),
                    Optional.ofNullable(header.get("resume"))
                        .map(row -> Instant.parse(row.getAsString()))));
  }

  /** Returns the bytes written. */
  public long write(String group, SavedMemory saved) throws IOException {
    JsonObject fields = new JsonObject();
    fields.addProperty("training", saved.training());
    fields.add("flags", Format.array(new TreeSet<>(saved.flags())));
    fields.add("replaced", Format.object(saved.replaced()));
    saved.resume().ifPresent(row -> fields.addProperty("resume", row.toString()));
    return memory(group).write(fields, saved.memory()::writeTo);
  }

  /** Returns the bytes written. */
  public long write(Trends saved) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    saved.writeTo(new DataOutputStream(bytes));
    return trends.write(new JsonObject(), bytes::writeTo);
  }

  /** A damaged or newer file throws {@link InputException}. */
  public Optional<Trends> readTrends() {
    return trends.read(
        (header, bytes) -> Trends.readFrom(new DataInputStream(new ByteArrayInputStream(bytes))));
  }

  /** Renames a memory that cannot be used, and returns the new name. */
  public Path setMemoryAside(String group) throws IOException {
    return memory(group).setAside();
  }

  /** Renames trends that cannot be used, and returns the new name. */
  public Path setTrendsAside() throws IOException {
    return trends.setAside();
  }

  /** The file of the group with a key, which may be empty. */
  private BinaryFile memory(String group) {
    return new BinaryFile(
        directory.resolve("memory" + (group.isEmpty() ? "" : "-" + group) + ".bin"),
        new Format("sensorsieve-memory", 1));
  }
}
