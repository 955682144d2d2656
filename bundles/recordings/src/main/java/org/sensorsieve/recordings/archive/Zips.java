package org.sensorsieve.recordings.archive;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.sensorsieve.recordings.input.ByteSource;
import org.sensorsieve.recordings.input.OpenZips;
import org.sensorsieve.recordings.numpy.NumpyFile;

/** Looks into zips. */
public final class Zips {
  /** Zips within zips. Publishers pack an event's stations so, and a station's .npz is a third. */
  private static final int DEEPEST = 3;

  private static final int MOST_MEMBERS = 1_000_000;
  private static final Pattern NESTED = Pattern.compile("(?i).*\\.zip");

  private Zips() {}

  /** A file, or a member of a zip, with its size as stored. */
  record Stored(ByteSource source, long bytes) {}

  public static boolean recognises(String head) {
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6");
  }

  /** The names of the members, without folders. */
  public static List<String> members(ByteSource zip) throws IOException {
    return entries(zip).stream().map(ZipEntry::getName).toList();
  }

  /** Whether a zip with these members is a workbook or another document. */
  public static boolean isDocument(List<String> members) {
    return members.contains("[Content_Types].xml") || members.contains("mimetype");
  }

  private static List<ZipEntry> entries(ByteSource source) throws IOException {
    try (OpenZips.Lease lease = source.zip()) {
      ZipFile zip = lease.zip();
      if (zip.size() > MOST_MEMBERS) {
        throw new IOException("it has over a million members, which is the limit. Unpack it.");
      }
      return zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry.class::cast).toList();
    } catch (IllegalArgumentException undecodable) {
      throw new IOException("the name of a member is damaged. Copy it again.", undecodable);
    }
  }

  /**
   * Adds what a zip holds; or the file itself if it is none, or one that must be opened as a whole.
   */
  static void unfold(Stored file, List<Stored> found) {
    ByteSource source = file.source();
    List<ZipEntry> entries =
        isZip(source) && source.members().size() < DEEPEST && found.size() < MOST_MEMBERS
            ? readable(source)
            : List.of();
    List<String> names = entries.stream().map(ZipEntry::getName).toList();
    if (entries.isEmpty() || isDocument(names) || NumpyFile.isNpz(source, names)) {
      found.add(file);
      return;
    }
    entries.stream()
        .sorted(Comparator.comparing(entry -> FileNames.natural(entry.getName())))
        .forEach(
            entry ->
                unfold(
                    new Stored(
                        source.member(entry.getName()), Math.max(0, entry.getCompressedSize())),
                    found));
  }

  /** None for a damaged zip, which says what is wrong when it is opened. */
  private static List<ZipEntry> readable(ByteSource source) {
    try {
      return entries(source);
    } catch (IOException damaged) {
      return List.of();
    }
  }

  private static boolean isZip(ByteSource source) {
    if (!source.members().isEmpty()) {
      return NESTED.matcher(source.leaf()).matches();
    }
    if (!Files.isRegularFile(source.file())) {
      return false;
    }
    try (InputStream in = Files.newInputStream(source.file())) {
      return recognises(new String(in.readNBytes(4), StandardCharsets.ISO_8859_1));
    } catch (IOException unreadable) {
      return false;
    }
  }
}
