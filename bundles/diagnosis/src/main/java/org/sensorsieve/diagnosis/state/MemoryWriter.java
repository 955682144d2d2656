package org.sensorsieve.diagnosis.state;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.screen.Level;
import org.sensorsieve.diagnosis.structure.ModalTrend;
import org.sensorsieve.diagnosis.weigh.Span;

/**
 * Writes a network's state in the format that docs/model-file.md describes. {@link MemoryReader}
 * mirrors it.
 */
public final class MemoryWriter {
  static final String MAGIC = "sensorsieve-memory";
  static final int FORMAT = 2;

  private interface Part<T> {
    void write(T value) throws IOException;
  }

  private final DataOutputStream out;

  private MemoryWriter(DataOutputStream out) {
    this.out = out;
  }

  public static Memory write(NetworkState state, Model model) {
    Memory.Builder bytes = new Memory.Builder();
    CRC32 crc = new CRC32();
    try (DataOutputStream out = new DataOutputStream(new CheckedOutputStream(bytes, crc))) {
      MemoryWriter writer = new MemoryWriter(out);
      out.writeUTF(MAGIC);
      out.writeInt(FORMAT);
      writer.list(fingerprints(model), out::writeLong);
      writer.list(model.sensors(), out::writeUTF);
      writer.list(state.sensors(), writer::sensor);
      writer.list(state.zones(), writer::zone);
      writer.optional(state.tail(), writer::window);
      out.writeLong(crc.getValue());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.build();
  }

  /** For each condition, a number that tells it from that of any other training. */
  static List<Long> fingerprints(Model model) {
    return model.conditions().stream()
        .map(
            zones -> {
              long hash = model.sensors().hashCode();
              for (Zone zone : zones) {
                hash = 1_000_003 * hash + Arrays.hashCode(zone.system().poles().toArray());
              }
              return 1_000_003 * hash + model.scales().hashCode();
            })
        .toList();
  }

  private void sensor(SensorState state) throws IOException {
    Level level = state.level();
    numbers(level.normal(), level.healthy(), level.mean(), level.deviation());
    out.writeInt(level.still());
    optional(
        level.offset(),
        offset -> {
          numbers(offset.after(), offset.height());
          verdict(offset.verdict());
        });

    Baseline baseline = state.rebaselining().baseline();
    numbers(baseline.gain(), baseline.noise(), baseline.drift(), baseline.level());
    out.writeInt(state.rebaselining().remaining());
    out.writeBoolean(state.aside());
    out.writeBoolean(state.witnessed());
    optional(state.fault(), kind -> out.writeUTF(kind.name()));
    delay(state.hold().delay());
    list(state.hold().recent(), this::verdict);
    time(state.hold().onset());
    out.writeInt(state.hold().unsure());
  }

  private void span(Span span) throws IOException {
    time(span.start());
    time(span.end());
    out.writeInt(span.windows());
    numbers(span.seconds());
    span.evidence().write(out);
  }

  private void zone(ZoneState state) throws IOException {
    out.writeInt(state.condition());
    list(state.trusted(), out::writeInt);
    ModalTrend modalTrend = state.modalTrend();
    list(
        modalTrend.recent(),
        shifts ->
            list(
                shifts,
                (ModeShift mode) -> numbers(mode.frequency(), mode.shift(), mode.spread())));
    list(modalTrend.followed().entrySet(), entry -> numbers(entry.getKey(), entry.getValue()));
    ModalTrend.Temperatures degrees = modalTrend.temperatures();
    numbers(degrees.first(), degrees.warmest(), degrees.shiftWhenWarmest());
    out.writeBoolean(modalTrend.slumped());
    out.writeInt(modalTrend.step());
    delay(state.misfit());
    out.writeUTF(state.reason());
    list(state.priors(), out::writeDouble);
    out.writeLong(state.draws());
    list(state.history().spans(), this::span);
    list(
        state.shared(),
        set -> {
          list(set.members(), out::writeInt);
          out.writeUTF(set.symptom().name());
        });
  }

  private void window(Window window) throws IOException {
    time(window.start());
    numbers(window.rate());
    out.writeInt(window.length());
    for (int s = 0; s < window.sensors(); s++) {
      numbers(window.channel(s));
    }
  }

  private void verdict(Verdict verdict) throws IOException {
    out.writeUTF(verdict.sensor());
    out.writeUTF(verdict.status().name());
    numbers(verdict.probability());
    optional(
        verdict.fault(),
        fault -> {
          out.writeUTF(fault.kind().name());
          numbers(fault.size());
          time(fault.onset());
        });
    out.writeUTF(verdict.reason());
  }

  private void delay(Delay delay) throws IOException {
    out.writeInt(delay.bad());
    out.writeInt(delay.good());
    out.writeBoolean(delay.raised());
  }

  private void time(Instant time) throws IOException {
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
  }

  private void numbers(double... values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
    buffer.asDoubleBuffer().put(values);
    out.write(buffer.array());
  }

  private <T> void list(Collection<T> values, Part<T> part) throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      part.write(value);
    }
  }

  private <T> void optional(Optional<T> value, Part<T> part) throws IOException {
    list(value.stream().toList(), part);
  }
}
