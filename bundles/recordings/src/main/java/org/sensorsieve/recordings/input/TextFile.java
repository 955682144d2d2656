package org.sensorsieve.recordings.input;

import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A file as characters.
 *
 * @param mark the length of its byte-order mark
 * @param head its first characters
 */
public record TextFile(Input input, Charset charset, int mark, String head) {
  public static final Charset WESTERN = Charset.forName("windows-1252");

  /**
   * Version 2 has a serial number, a grade, twelve letters and a binary year; version 3 has a mark.
   */
  private static final Pattern MINISEED =
      Pattern.compile("(?s)[\\d\\x00 ]{6}[DRQM][\\x00 ].{12}(\\x07|.\\x07)|MS\\x03");

  private static final Pattern WAV = Pattern.compile("(?s)(RIF[FX]|RF64).{4}WAVE");

  /** Finds the encoding: the byte-order mark's, the user's, UTF-16 or UTF-8 if it fits, Western. */
  public static TextFile of(Input input, byte[] head) {
    String raw = new String(head, StandardCharsets.ISO_8859_1);
    refuseKnownBinary(input, raw);
    for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      Charset charset = Charset.forName(name);
      byte[] mark = "\ufeff".getBytes(charset);
      if (raw.startsWith(new String(mark, StandardCharsets.ISO_8859_1))) {
        return decoded(input, head, charset, mark.length);
      }
    }
    return decoded(input, head, input.options().encoding().orElseGet(() -> guess(input, head)), 0);
  }

  public Reader open() throws IOException {
    InputStream in = input.bytes();
    try {
      in.skipNBytes(mark);
      return new NotEndlesslyBlank(input, new InputStreamReader(in, charset));
    } catch (IOException problem) {
      in.close();
      throw problem;
    }
  }

  private static TextFile decoded(Input input, byte[] head, Charset charset, int mark) {
    String text = new String(head, mark, head.length - mark, charset);
    if (text.isBlank()) {
      throw input.error("It is empty.");
    }
    return new TextFile(input, charset, mark, text);
  }

  private static Charset guess(Input input, byte[] head) {
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length; i++) {
      zeros[i & 1] += head[i] == 0 ? 1 : 0;
      controls += head[i] > 0 && head[i] < '\t' ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length * 0.4) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    if (controls > 2 + head.length / 200) {
      throw input.error(
          "It is not text, TDMS, HDF5, NumPy or MATLAB from version 5 on. Export it as CSV.");
    }
    ByteBuffer bytes = ByteBuffer.wrap(head);
    boolean whole = head.length < Input.HEAD_BYTES;
    CharBuffer characters = CharBuffer.allocate(head.length);
    if (!StandardCharsets.UTF_8.newDecoder().decode(bytes, characters, whole).isError()) {
      return StandardCharsets.UTF_8;
    }
    String lenient = new String(head, StandardCharsets.UTF_8);
    long broken = lenient.chars().filter(c -> c == '\ufffd').count();
    boolean stray = lenient.chars().filter(c -> c > 0x7f).count() >= 3 * broken;
    input.warn(
        "encoding",
        new String(head, 0, bytes.position() + 1, WESTERN).lines().count(),
        () ->
            (stray
                    ? "A byte is not UTF-8, and is lost."
                    : "The text is not UTF-8, so it is read as windows-1252.")
                + " If names look wrong, give --encoding.");
    return stray ? StandardCharsets.UTF_8 : WESTERN;
  }

  private static void refuseKnownBinary(Input input, String raw) {
    if (MINISEED.matcher(raw).lookingAt()) {
      throw input.error(
          "It is a miniSEED file. Convert it to GeoCSV or SLIST, as mseed2ascii does.");
    }
    if (WAV.matcher(raw).lookingAt()) {
      throw input.error("It is a WAV file. Export it as CSV or NumPy.");
    }
    Map.of(
            "MATLAB 7.3",
            "a MATLAB file that is damaged or cut short. Copy it again",
            "\u00d0\u00cf\u0011\u00e0",
            "an Excel workbook. Save the sheet as CSV",
            "CDF\1",
            "a classic netCDF file. Save it as netCDF-4 or CSV",
            "PAR1\u0015",
            "a Parquet file. Export it as CSV",
            "\"TOB",
            "a binary Campbell table. Convert it to TOA5",
            "TDSh",
            "the index of a TDMS file. Name the .tdms file itself")
        .forEach(
            (magic, what) -> {
              if (raw.startsWith(magic)) {
                throw input.error("It is " + what + ".");
              }
            });
  }

  private static final class NotEndlesslyBlank extends FilterReader {
    private final Input input;
    private long blanks;

    NotEndlesslyBlank(Input input, Reader reader) {
      super(reader);
      this.input = input;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      int blank = 0;
      while (blank < count && Character.isWhitespace(buffer[offset + blank])) {
        blank++;
      }
      blanks = blank < count ? 0 : blanks + blank;
      if (blanks > SizeLimits.BLANKS) {
        throw input.error(
            "It has over 16 million blank characters in a row, which is the limit. Remove them.");
      }
      return count;
    }
  }
}
