package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.sensorsieve.monitor.levels.Levels;

/** The file that holds the logs of a monitor's slow tags. */
public final class LevelStore {
  private final BinaryFile file;

  public LevelStore(Path directory) {
    file = new BinaryFile(directory.resolve("levels.bin"), new Format("sensorsieve-levels", 1));
  }

  /** A damaged or newer file throws {@link InputException}. */
  public void readInto(Levels levels) {
    Optional<byte[]> content = file.read((header, bytes) -> bytes);
    try {
      if (content.isPresent()) {
        levels.readFrom(new DataInputStream(new ByteArrayInputStream(content.get())));
      }
    } catch (IOException e) {
      throw Format.damaged(file.file(), e);
    }
  }

  /** Returns the bytes written. */
  public long write(Levels levels) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    levels.writeTo(new DataOutputStream(bytes));
    return file.write(new JsonObject(), bytes.toByteArray());
  }

  /** Renames a file that cannot be used, and returns the new name. */
  public Path setAside() throws IOException {
    return file.setAside();
  }
}
