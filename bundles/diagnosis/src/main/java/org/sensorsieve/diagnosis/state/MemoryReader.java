package org.sensorsieve.diagnosis.state;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.screen.Level;
import org.sensorsieve.diagnosis.structure.ModalTrend;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Rebaselining;
import org.sensorsieve.diagnosis.weigh.Span;

/** Reads what {@link MemoryWriter} wrote, and keeps of it what holds under the present model. */
public final class MemoryReader {
  private interface Part<T> {
    T read() throws IOException;
  }

  private final DataInputStream in;

  private final int format;

  /** Of format 1: each sensor's own history, in the order read. */
  private final List<List<SensorHistories.OwnSpan>> histories = new ArrayList<>();

  private MemoryReader(DataInputStream in, int format) {
    this.in = in;
    this.format = format;
  }

  /**
   * Under the same model all of it holds. Baselines also hold when conditions were added or taken
   * back. Under another model only flags and levels do; the rest is as in the fresh state.
   */
  public static NetworkState read(Memory memory, Model model, NetworkState fresh) {
    byte[] bytes = memory.bytes();
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      if (!in.readUTF().equals(MemoryWriter.MAGIC)) {
        throw new IOException("no such header");
      }
      int format = in.readInt();
      if (format < 1 || format > MemoryWriter.FORMAT) {
        throw new InputException(
            "The stored evidence has format "
                + format
                + ", and this release reads formats up to "
                + MemoryWriter.FORMAT
                + ". Use the release that wrote it, or a later one.");
      }
      int end = bytes.length - Long.BYTES;
      CRC32 crc = new CRC32();
      crc.update(bytes, 0, end);
      if (ByteBuffer.wrap(bytes).getLong(end) != crc.getValue()) {
        throw new IOException("wrong checksum");
      }
      return new MemoryReader(in, format).network(model, fresh);
    } catch (IOException | IllegalArgumentException | java.time.DateTimeException e) {
      throw new InputException("The stored evidence is damaged or cut short.", e);
    }
  }

  private NetworkState network(Model model, NetworkState fresh) throws IOException {
    List<Long> stored = list(in::readLong);
    List<String> names = list(in::readUTF);
    List<SensorState> sensors = list(this::sensor);
    List<Long> present = MemoryWriter.fingerprints(model);
    if (stored.equals(present)) {
      Iterator<Zone> layouts = model.zones().iterator();
      return new NetworkState(
          sensors, list(() -> zone(layouts.next())), optional(() -> window(names.size())));
    }
    boolean sameTraining = stored.indexOf(present.get(0)) == 0;
    Map<String, SensorState> byName = new HashMap<>();
    IntStream.range(0, names.size()).forEach(s -> byName.put(names.get(s), sensors.get(s)));
    return fresh.with(
        IntStream.range(0, model.sensors().size()).boxed().toList(),
        (s, blank) -> {
          SensorState old = byName.get(model.sensors().get(s));
          if (old == null) {
            return blank;
          }
          Level level = old.level();
          return new SensorState(
              sameTraining
                  ? level
                  : new Level(
                      blank.level().normal(),
                      level.healthy(),
                      level.mean(),
                      level.deviation(),
                      level.still(),
                      level.offset()),
              sameTraining ? old.rebaselining() : Rebaselining.NONE,
              false,
              true,
              old.fault(),
              old.hold());
        });
  }

  private SensorState sensor() throws IOException {
    Level level =
        new Level(
            number(),
            number(),
            number(),
            number(),
            format == 1 ? 0 : in.readInt(),
            optional(() -> new Level.Offset(number(), number(), verdict())));
    if (format == 1) {
      histories.add(list(this::ownSpan));
    }
    return new SensorState(
        level,
        new Rebaselining(new Baseline(number(), number(), number(), number()), in.readInt()),
        in.readBoolean(),
        format == 1 || in.readBoolean(),
        optional(() -> FaultKind.valueOf(in.readUTF())),
        new Hold(delay(), list(this::verdict), time(), in.readInt()));
  }

  private SensorHistories.OwnSpan ownSpan() throws IOException {
    return new SensorHistories.OwnSpan(
        time(),
        in.readInt(),
        number(),
        map(
            () ->
                Map.entry(
                    Symptom.valueOf(in.readUTF()),
                    new SensorHistories.OwnReading(
                        number(), number(), number(), number(), number(), number(), number(),
                        number(), number()))),
        number());
  }

  private Span span() throws IOException {
    return new Span(time(), time(), in.readInt(), number(), ZoneEvidence.read(in));
  }

  private ZoneState zone(Zone layout) throws IOException {
    int condition = in.readInt();
    List<Integer> trusted = list(in::readInt);
    ModalTrend modalTrend =
        new ModalTrend(
            list(() -> list(() -> new ModeShift(number(), number(), number()))),
            map(() -> Map.entry(number(), number())),
            new ModalTrend.Temperatures(number(), number(), number()),
            in.readBoolean(),
            in.readInt());
    Delay misfit = delay();
    String reason = in.readUTF();
    List<Double> priors = list(this::number);
    long draws = in.readLong();
    return new ZoneState(
        condition,
        trusted,
        format == 1 ? SensorHistories.of(layout, histories) : new EvidenceHistory(list(this::span)),
        format == 1
            ? List.of()
            : list(() -> new Suspect(list(in::readInt), Symptom.valueOf(in.readUTF()))),
        modalTrend,
        misfit,
        reason,
        priors,
        draws);
  }

  private Window window(int sensors) throws IOException {
    Instant start = time();
    double rate = number();
    double[][] channels = new double[sensors][count()];
    for (double[] channel : channels) {
      for (int t = 0; t < channel.length; t++) {
        channel[t] = number();
      }
    }
    return Window.adopt(start, rate, channels);
  }

  private Verdict verdict() throws IOException {
    return new Verdict(
        in.readUTF(),
        Status.valueOf(in.readUTF()),
        number(),
        optional(() -> new Fault(FaultKind.valueOf(in.readUTF()), number(), time())),
        in.readUTF());
  }

  private Delay delay() throws IOException {
    return new Delay(in.readInt(), in.readInt(), in.readBoolean());
  }

  private Instant time() throws IOException {
    return Instant.ofEpochSecond(in.readLong(), in.readInt());
  }

  private double number() throws IOException {
    return in.readDouble();
  }

  private int count() throws IOException {
    int count = in.readInt();
    if (count < 0 || count > in.available()) {
      throw new EOFException();
    }
    return count;
  }

  private <T> List<T> list(Part<T> part) throws IOException {
    List<T> values = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      values.add(part.read());
    }
    return values;
  }

  private <K, V> Map<K, V> map(Part<Map.Entry<K, V>> part) throws IOException {
    Map<K, V> values = new HashMap<>();
    list(part).forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  private <T> Optional<T> optional(Part<T> part) throws IOException {
    return list(part).stream().findFirst();
  }
}
