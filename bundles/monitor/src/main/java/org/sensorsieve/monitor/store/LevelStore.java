package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.sensorsieve.monitor.levels.SlowTagLogs;

/** The file that holds the logs of a monitor's slow tags. */
public final class LevelStore {
  private static final String UNITS = "unitChanges";

  private final BinaryFile file;

  public LevelStore(Path directory) {
    file = new BinaryFile(directory.resolve("levels.bin"), new Format("sensorsieve-levels", 1));
  }

  /** A damaged or newer file throws {@link InputException}. */
  public void readInto(SlowTagLogs levels) {
    file.read(
        (header, bytes) -> {
          levels.readFrom(new DataInputStream(new ByteArrayInputStream(bytes)));
          JsonObject units = header.has(UNITS) ? header.getAsJsonObject(UNITS) : new JsonObject();
          levels.unitChanges(
              units.keySet().stream()
                  .collect(Collectors.toMap(tag -> tag, tag -> Format.texts(units, tag))));
          return levels;
        });
  }

  /** Returns the bytes written. */
  public long write(SlowTagLogs levels) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    levels.writeTo(new DataOutputStream(bytes));
    JsonObject units = new JsonObject();
    levels.unitChanges().forEach((tag, named) -> units.add(tag, Format.array(named)));
    JsonObject header = new JsonObject();
    header.add(UNITS, units);
    return file.write(header, bytes::writeTo);
  }

  /** Renames a file that cannot be used, and returns the new name. */
  public Path setAside() throws IOException {
    return file.setAside();
  }
}
