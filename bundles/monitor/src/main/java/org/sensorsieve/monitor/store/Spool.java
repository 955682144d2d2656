package org.sensorsieve.monitor.store;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Training data on disk, so that its length costs no memory: rows of doubles in a file that an
 * index describes. Each stretch between two breaks is a recording of its own.
 */
public final class Spool implements AutoCloseable {
  /** A shorter stretch is not worth learning from. */
  static final int SHORTEST = 1024;

  /** So many missing rows are kept as NaN, as in a file: an eighth of the shortest stretch. */
  private static final int LONGEST_GAP = SHORTEST / 8;

  private record Part(Instant start, long first, long rows) {}

  final Latecomers latecomers;

  private final Path file;
  private final List<String> sensors;
  private final double rate;
  private final RandomAccessFile out;
  private final Deque<Part> parts = new ArrayDeque<>();
  private @Nullable Instant end;

  Spool(Path file, List<String> sensors, double rate, Latecomers latecomers) throws IOException {
    this.latecomers = latecomers;
    this.file = file;
    this.sensors = sensors;
    this.rate = rate;
    Files.createDirectories(file.toAbsolutePath().getParent());
    out = new RandomAccessFile(file.toFile(), "rw");
  }

  public List<String> sensors() {
    return sensors;
  }

  public double rate() {
    return rate;
  }

  public long rows() {
    return parts.isEmpty() ? 0 : parts.getLast().first() + parts.getLast().rows();
  }

  /**
   * Appends rows. A long gap discards the stretch before it, if that is too short to learn from.
   */
  public void add(Window samples, boolean afterGap) throws IOException {
    long missed = end == null || !afterGap ? 0 : Windowing.rowsBetween(end, samples);
    boolean bridged = missed > 0 && missed <= LONGEST_GAP;
    if (bridged) {
      double[][] blank = new double[sensors.size()][(int) missed];
      Arrays.stream(blank).forEach(channel -> Arrays.fill(channel, Double.NaN));
      append(Window.adopt(samples.start(), rate, blank), false);
    }
    append(samples, end == null || (afterGap && !bridged));
    end = samples.time(samples.length());
  }

  private void append(Window samples, boolean afterBreak) throws IOException {
    if (afterBreak && !parts.isEmpty() && parts.getLast().rows() < SHORTEST) {
      parts.removeLast();
    }
    if (afterBreak || parts.isEmpty()) {
      parts.add(new Part(samples.start(), rows(), 0));
    }
    ByteBuffer bytes = ByteBuffer.allocate(samples.length() * rowBytes());
    for (int i = 0; i < samples.length(); i++) {
      for (int s = 0; s < sensors.size(); s++) {
        bytes.putDouble(samples.value(s, i));
      }
    }
    out.seek(rows() * rowBytes());
    out.write(bytes.array());
    Part last = parts.removeLast();
    parts.add(new Part(last.start(), last.first(), last.rows() + samples.length()));
  }

  /** The stretches, with NaN in place of the given sensors, and said to have the given rate. */
  public List<Recording> recordings(Set<String> hidden, double stated) {
    return parts.stream()
        .filter(part -> part.rows() >= SHORTEST)
        .<Recording>map(part -> new Stretch(part, Set.copyOf(hidden), stated))
        .toList();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  Path file() {
    return file;
  }

  /** Forces the rows to disk, and returns their entry in the index. */
  JsonObject settle() throws IOException {
    out.getFD().sync();
    JsonObject entry = new JsonObject();
    entry.addProperty("file", String.valueOf(file.getFileName()));
    entry.add("sensors", Format.array(sensors));
    entry.addProperty("rate", rate);
    JsonArray stretches = new JsonArray();
    for (Part part : parts) {
      JsonObject stretch = new JsonObject();
      stretch.addProperty("start", part.start().toString());
      stretch.addProperty("rows", part.rows());
      stretches.add(stretch);
    }
    entry.add("stretches", stretches);
    return entry;
  }

  /** Takes up the rows that an entry describes. */
  void resume(JsonObject entry) throws IOException {
    latecomers.assumeAll(sensors.size());
    Format.objects(entry, "stretches")
        .forEach(
            stretch ->
                parts.add(
                    new Part(
                        Instant.parse(stretch.get("start").getAsString()),
                        rows(),
                        stretch.get("rows").getAsLong())));
    if (out.length() < rows() * rowBytes()) {
      throw new IOException(file + " is cut short");
    }
  }

  private int rowBytes() {
    return Double.BYTES * sensors.size();
  }

  private final class Stretch implements Recording {
    private final Part part;
    private final Set<String> hidden;
    private final double stated;

    Stretch(Part part, Set<String> hidden, double stated) {
      this.stated = stated;
      this.part = part;
      this.hidden = hidden;
    }

    @Override
    public String name() {
      return "the live data from " + part.start();
    }

    @Override
    public List<String> sensors() {
      return sensors;
    }

    @Override
    public double rate() {
      return stated;
    }

    @Override
    public void read(int rows, Consumer<Window> consumer) {
      try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 18)) {
        in.skipNBytes(part.first() * rowBytes());
        DataInputStream data = new DataInputStream(in);
        byte[] bytes = new byte[rowBytes()];
        DoubleBuffer row = ByteBuffer.wrap(bytes).asDoubleBuffer();
        for (long done = 0; done < part.rows(); done += rows) {
          double[][] channels =
              new double[sensors.size()][(int) Math.min(rows, part.rows() - done)];
          for (int i = 0; i < channels[0].length; i++) {
            data.readFully(bytes);
            for (int s = 0; s < channels.length; s++) {
              channels[s][i] = row.get(s);
            }
          }
          for (int s = 0; s < channels.length; s++) {
            if (hidden.contains(sensors.get(s))) {
              Arrays.fill(channels[s], Double.NaN);
            }
          }
          consumer.accept(
              Window.adopt(
                  part.start().plusNanos(Math.round(done * 1e9 / rate)), stated, channels));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
