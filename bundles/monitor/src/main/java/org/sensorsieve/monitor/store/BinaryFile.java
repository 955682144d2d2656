package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.InputException;

/** A stored file of one JSON line, with its format and the checksum of the rest, and then bytes. */
record BinaryFile(Path file, Format format) {
  /** Gives a file's header and bytes their meaning. */
  @FunctionalInterface
  interface Meaning<T> {
    T of(JsonObject header, byte[] bytes) throws IOException;
  }

  /** Reads it, if it exists; a damaged or newer one throws {@link InputException}. */
  <T> Optional<T> read(Meaning<T> meaning) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      byte[] all = Files.readAllBytes(file);
      int end = 0;
      while (end < all.length && all[end] != '\n') {
        end++;
      }
      JsonObject header = format.parse(new String(all, 0, end, StandardCharsets.UTF_8), file);
      byte[] bytes = Arrays.copyOfRange(all, end + 1, all.length);
      if (header.get("crc32").getAsLong() != checksum(out -> out.write(bytes))) {
        throw new IOException("The checksum differs");
      }
      return Optional.of(meaning.of(header, bytes));
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw Format.damaged(file, e);
    }
  }

  /** Replaces it in one step, and returns its size. The content is asked for twice. */
  long write(JsonObject fields, AtomicFile.Content content) throws IOException {
    JsonObject header = format.header();
    fields.asMap().forEach(header::add);
    header.addProperty("crc32", checksum(content));
    byte[] line = (header + "\n").getBytes(StandardCharsets.UTF_8);
    AtomicFile.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    AtomicFile.write(
        file,
        out -> {
          out.write(line);
          content.writeTo(out);
        });
    return Files.size(file);
  }

  /** Gives it another name, so that the next write destroys nothing. */
  Path setAside() throws IOException {
    return Files.move(
        file,
        file.resolveSibling(file.getFileName() + ".unread"),
        StandardCopyOption.REPLACE_EXISTING);
  }

  private static long checksum(AtomicFile.Content content) throws IOException {
    CRC32 sum = new CRC32();
    content.writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), sum));
    return sum.getValue();
  }
}
