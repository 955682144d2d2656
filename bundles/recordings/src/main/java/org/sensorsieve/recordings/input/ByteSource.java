package org.sensorsieve.recordings.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.sensorsieve.core.data.InputException;

/**
 * Where bytes are stored: a file, or a member of a zip, which may itself lie in a zip.
 *
 * @param members the way in, outermost first; empty for the file itself
 * @param zips shared by the sources that are read together
 */
public record ByteSource(Path file, List<String> members, OpenZips zips) {
  public static ByteSource of(Path file, OpenZips zips) {
    return new ByteSource(file, List.of(), zips);
  }

  public ByteSource member(String name) {
    return new ByteSource(file, Stream.concat(members.stream(), Stream.of(name)).toList(), zips);
  }

  /** For a message: without the folders that the file is in. */
  public String name() {
    return within(String.valueOf(Objects.requireNonNullElse(file.getFileName(), file)));
  }

  /** The file as it was given, and the way in. */
  public String path() {
    return within(file.toString());
  }

  /** The last part of the path. */
  public String leaf() {
    return name().substring(name().lastIndexOf('/') + 1);
  }

  private String within(String outer) {
    return members.isEmpty() ? outer : outer + "/" + ColumnNames.tidy(String.join("/", members));
  }

  public InputStream stream() throws IOException {
    if (members.isEmpty()) {
      return Files.newInputStream(file);
    }
    OpenZips.Lease zip = new ByteSource(file, members.subList(0, members.size() - 1), zips).zip();
    try {
      ZipEntry entry = zip.zip().getEntry(members.get(members.size() - 1));
      if (entry == null) {
        throw new NoSuchFileException(path());
      }
      if (entry.getSize() > SizeLimits.BYTES) {
        throw new IOException(SizeLimits.TOO_LARGE);
      }
      return new Member(zip, entry);
    } catch (IOException problem) {
      zip.close();
      throw problem;
    }
  }

  /** Opens these bytes as a zip. */
  public OpenZips.Lease zip() throws IOException {
    return zips.open(this);
  }

  /** A temporary copy, which the caller deletes, of what cannot be read from front to back. */
  static Path unpack(InputStream packed) throws IOException {
    try (packed) {
      Path copy = Files.createTempFile("sensorsieve-", ".unpacked");
      try (OutputStream out = Files.newOutputStream(copy)) {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int count = packed.read(buffer); count >= 0; count = packed.read(buffer)) {
          total += count;
          if (total > SizeLimits.UNPACKED_COPY) {
            throw new IOException(
                "in this format, the limit for a packed file is 1 GiB. Unpack it.");
          }
          out.write(buffer, 0, count);
        }
        return copy;
      } catch (IOException | InputException problem) {
        Files.deleteIfExists(copy);
        throw problem;
      }
    }
  }

  /** Checks a member against its size and checksum, which ZipFile does not. */
  private static final class Member extends InputStream {
    private final OpenZips.Lease zip;
    private final ZipEntry entry;
    private final InputStream in;
    private final CRC32 checksum = new CRC32();
    private long total;
    private boolean closed;

    Member(OpenZips.Lease zip, ZipEntry entry) throws IOException {
      this.zip = zip;
      this.entry = entry;
      in = zip.zip().getInputStream(entry);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      checksum.update(buffer, offset, Math.max(0, count));
      total += Math.max(0, count);
      if ((count < 0 || total >= entry.getSize())
          && (total != entry.getSize() || checksum.getValue() != entry.getCrc())) {
        throw new ZipException("wrong checksum");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        try (zip) {
          in.close();
        }
      }
    }
  }
}
