package org.sensorsieve.recordings;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Small files in the makers' formats, with made-up values. */
final class Specimens {
  static final String TOA5 =
      """
      "TOA5","Pier","CR6","1","CR6.Std","CPU:pier.CR6","1","Fast"
      "TIMESTAMP","RECORD","a","b"
      "TS","RN","mV","mV"
      "","","Smp","Smp"
      "2024-03-14 10:00:00",7,1.5,2
      "2024-03-14 10:00:00.05",8,"NAN",3
      "2024-03-14 10:00:00.1",9,2.5,-7999
      """;

  static final String CATMAN =
      """
      HBM_CATMAN_DATAFILE_40

      CHANNELS: 4
      MAXLINES: 3

      Zeit  1 - Standardmessrate\ta CH=1\tZeit  2 - Schnelle Messrate\tb CH=2
      s\tkN\ts\tmm
      dt =100 ms\tdt =100 ms\tdt =50 ms\tdt =50 ms

      0\t1,5\t0\t7,5\t
      0,1\t-1000000\t0,05\t8,5\t
      0,2\t2,5\t0,1\t9,5\t
      """;

  static final int NEW_LIST = 0b1110;
  static final int DATA_ONLY = 0b1000;
  static final int INTERLEAVED = 1 << 5;
  static final int BIG_ENDIAN = 1 << 6;

  private Specimens() {}

  /** Two segments of two rows at 2 Hz, the second starting so many seconds after the first. */
  static String lvm(int secondStart, boolean timeColumn) {
    String segment =
        """
        Channels\t2
        Date\t2024/03/14\t2024/03/14
        Time\t10:00:0%d,0\t10:00:0%1$d,0
        Delta_X\t0,500000\t0,500000
        ***End_of_Header***
        X_Value\ta\tb\tComment
        %s\t1,5\t7\tstart
        %s\t2,5\t8

        """;
    String first = timeColumn ? "0,0" : "";
    String second = timeColumn ? "0,5" : "";
    return "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\n\n"
        + segment.formatted(0, first, second)
        + segment.formatted(secondStart, first, second);
  }

  /** The header of a dataset 58 of three values at 1,024 Hz. */
  static String uffHeader(String type, int function, int node) {
    return String.format(
        Locale.ROOT,
        "    -1\n    %s\nRun 4\nNONE\nNONE\nNONE\nNONE\n%5d%10d%5d%10d %-10s%10d%4d\n%10d%10d%10d%s\n%s",
        type,
        function,
        0,
        0,
        0,
        "deck",
        node,
        3,
        2,
        3,
        1,
        "  0.00000E+00  9.76563E-04  0.00000E+00",
        "        17    0    0    0\n" + "         0    0    0    0\n".repeat(3));
  }

  static String uff(int function, int node) {
    return uffHeader("58", function, node) + " 1.50000E+000-2.50000E-001\n  3.00000D+00\n    -1\n";
  }

  /** Builds the parts of a TDMS segment. */
  static final class Tdms {
    private final int contents;
    private final ByteBuffer metadata = ByteBuffer.allocate(2000);
    private final ByteBuffer data = ByteBuffer.allocate(2000);
    private int objects;

    Tdms(int contents) {
      this.contents = contents;
      ByteOrder order =
          (contents & BIG_ENDIAN) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      metadata.order(order).putInt(0);
      data.order(order);
    }

    /** A channel of two 16-bit values a chunk, at 100 Hz unless the properties say otherwise. */
    Tdms channel(String group, String name, Map<String, Object> properties) {
      Map<String, Object> all = new TreeMap<>(Map.of("wf_increment", 0.01));
      all.putAll(properties);
      return object("/'" + group + "'/'" + name + "'", all, 20, 2, 1, 2, 0);
    }

    /** An object with the words of its index of raw data: -1 for none. A count takes two words. */
    Tdms object(String path, Map<String, Object> all, int... index) {
      text(path);
      metadata.putInt(0, ++objects);
      for (int i = 0; i < index.length; i++) {
        if (i == 3) {
          metadata.putLong(index[i++]);
        } else {
          metadata.putInt(index[i]);
        }
      }
      metadata.putInt(all.size());
      all.forEach(
          (key, value) -> {
            text(key);
            if (value instanceof Double number) {
              metadata.putInt(10).putDouble(number);
            } else if (value instanceof byte[] extended) {
              metadata.putInt(0x0b).put(extended);
            } else {
              metadata.putInt(0x20);
              text(value.toString());
            }
          });
      return this;
    }

    Tdms values(int... values) {
      Arrays.stream(values).forEach(value -> data.putShort((short) value));
      return this;
    }

    private void text(String text) {
      metadata.putInt(text.length()).put(text.getBytes(StandardCharsets.US_ASCII));
    }

    static byte[] file(Tdms... segments) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      for (Tdms segment : segments) {
        int described = segment.objects == 0 ? 0 : segment.metadata.position();
        ByteBuffer lead = ByteBuffer.allocate(28).order(ByteOrder.LITTLE_ENDIAN);
        lead.put("TDSm".getBytes(StandardCharsets.US_ASCII)).putInt(segment.contents);
        lead.order(segment.data.order())
            .putInt(4713)
            .putLong(described + segment.data.position())
            .putLong(described);
        out.writeBytes(lead.array());
        out.write(segment.metadata.array(), 0, described);
        out.write(segment.data.array(), 0, segment.data.position());
      }
      return out.toByteArray();
    }
  }

  /** Channels a = 1 to 6 and b = -1 to -6, in two segments, the second of two chunks. */
  static byte[] tdms(int flags) {
    Tdms first = new Tdms(NEW_LIST | flags).channel("g", "a", Map.of()).channel("g", "b", Map.of());
    Tdms second = new Tdms(DATA_ONLY | flags);
    return (flags & INTERLEAVED) == 0
        ? Tdms.file(first.values(1, 2, -1, -2), second.values(3, 4, -3, -4, 5, 6, -5, -6))
        : Tdms.file(first.values(1, -1, 2, -2), second.values(3, -3, 4, -4, 5, -5, 6, -6));
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
        out.putNextEntry(entry);
        out.write(member.getValue());
      }
    }
    return packed.toByteArray();
  }

  /** A channel of a CSMIP V2 file with three accelerations at 100 Hz, the last its number. */
  static String csmip(int channel, String seconds) {
    return String.format(
        Locale.ROOT,
        """
        Corrected accelerogram   00001-A0001-24075.01       Chan  1:  90 Deg     from
        00001-A0001-24075.01                 Start time:  3/15/24, 14:07:%s UTC (GPS)
        Chan  1:  90 Deg  (Sta Chn: %2d)     Location: Deck
            1  100    3    3
             3 points of accel data equally spaced at  .010 sec, in cm/sec2. (2f10.5)
            .50000-100.25000
        %10.5f
             3 points of veloc data equally spaced at  .010 sec, in cm/sec.  (2f10.7)
         9.0000000 9.0000000
         9.0000000
        /&  ----------  End of data for channel  1  ----------
        """,
        seconds,
        channel,
        (double) channel);
  }

  /** A file that NumPy, SciPy or h5py wrote; {@code make.py} beside it says how. */
  static byte[] array(String name) throws IOException {
    try (InputStream in = Specimens.class.getResourceAsStream("/arrays/" + name)) {
      return in.readAllBytes();
    }
  }
}
