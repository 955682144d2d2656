package org.sensorsieve.recordings.input;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipFile;

/**
 * The zips that were last read and are dear to open: one inside another must be unpacked first, and
 * one of many members has a long index. Without this each member would cost as much as the whole.
 *
 * <p>What is kept is bounded. It goes with this object or with the process, and a copy in the
 * temporary folder has no name there where the system allows that. Safe for all threads.
 */
public final class OpenZips {
  private static final int MOST = 64;

  /** With fewer members a zip on disk is opened anew each time. */
  private static final int MANY_MEMBERS = 64;

  /** Of names in a zip that are not marked as UTF-8, as the zip format has it. */
  private static final Charset ZIP_NAMES = Charset.forName("IBM437");

  /** An open zip, which is closed once all that hold it have let go. */
  public final class Lease implements Closeable {
    private final ZipFile zip;
    private final long copied;
    private int holders = 1;

    private Lease(ZipFile zip, long copied) {
      this.zip = zip;
      this.copied = copied;
    }

    public ZipFile zip() {
      return zip;
    }

    /** To be called once by each holder. */
    @Override
    public void close() throws IOException {
      synchronized (OpenZips.this) {
        if (--holders == 0) {
          zip.close();
        }
      }
    }
  }

  /** The least recently used first. */
  private final Map<List<Object>, Lease> kept = new LinkedHashMap<>(16, 0.75f, true);

  synchronized Lease open(ByteSource source) throws IOException {
    File file = source.file().toFile();
    List<Object> key = List.of(file, file.length(), file.lastModified(), source.members());
    Lease lease = kept.get(key);
    if (lease == null) {
      lease =
          source.members().isEmpty() ? new Lease(new ZipFile(file, ZIP_NAMES), 0) : copy(source);
      if (source.members().isEmpty() && lease.zip.size() < MANY_MEMBERS) {
        return lease;
      }
      kept.put(key, lease);
    }
    lease.holders++;
    while (kept.size() > MOST
        || (kept.size() > 1
            && kept.values().stream().mapToLong(each -> each.copied).sum()
                > 2 * SizeLimits.UNPACKED_COPY)) {
      Objects.requireNonNull(kept.remove(kept.keySet().iterator().next())).close();
    }
    return lease;
  }

  private Lease copy(ByteSource source) throws IOException {
    Path copy = ByteSource.unpack(source.stream());
    try {
      long bytes = Files.size(copy);
      return new Lease(
          new ZipFile(copy.toFile(), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE, ZIP_NAMES), bytes);
    } catch (IOException problem) {
      Files.deleteIfExists(copy);
      throw problem;
    }
  }
}
