package org.sensorsieve.model;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;

/** The model file: a ZIP of model.json and binary entries, as docs/model-file.md describes. */
final class ModelFile {
  private static final int LARGEST_HEADER = 64 << 20;
  private static final int LARGEST_ARRAY = 1 << 22;

  private ModelFile() {}

  static void write(Model model, OutputStream target) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(target)) {
      DataOutputStream out = new DataOutputStream(zip);
      begin(zip, "model.json");
      out.write(
          new GsonBuilder()
              .setPrettyPrinting()
              .create()
              .toJson(ModelHeader.of(model))
              .getBytes(StandardCharsets.UTF_8));
      // Measured numbers hardly compress, and inflating them would slow every start.
      zip.closeEntry();
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (int k = 0; k < model.conditions().size(); k++) {
        List<Zone> zones = model.conditions().get(k);
        begin(zip, entry("held-out", k));
        writeHeldOut(zones, model.sensors().size(), out);
        begin(zip, entry("systems", k));
        for (Zone zone : model.kind() == ModelKind.SLOW ? List.<Zone>of() : zones) {
          write(zone.system(), out);
          for (Fold fold : zone.folds()) {
            write(fold.system(), out);
          }
        }
      }
      for (int g = 0; g < model.others().size(); g++) {
        ByteArrayOutputStream group = new ByteArrayOutputStream();
        write(model.others().get(g), group);
        begin(zip, group(g));
        group.writeTo(out);
      }
      if (model.zones().stream().anyMatch(zone -> !zone.calibration().equals(Calibration.NONE))) {
        begin(zip, CalibrationEntry.NAME);
        CalibrationEntry.write(model.zones(), out);
      }
    }
  }

  private static String entry(String name, int condition) {
    return name + (condition == 0 ? "" : "-" + (condition + 1)) + ".bin";
  }

  private static String group(int other) {
    return "group-" + (other + 2) + ".model";
  }

  private static void begin(ZipOutputStream zip, String name) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    // A fixed date gives the same bytes for the same model.
    entry.setTimeLocal(java.time.LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
  }

  private static void writeHeldOut(List<Zone> zones, int sensors, DataOutputStream out)
      throws IOException {
    Zone[] zoneOf = new Zone[sensors];
    zones.forEach(zone -> zone.sensors().forEach(s -> zoneOf[s] = zone));
    for (int s = 0; s < zoneOf.length; s++) {
      for (Fold fold : zoneOf[s] == null ? List.<Fold>of() : zoneOf[s].folds()) {
        for (HeldOut stretch : fold.stretches()) {
          int channel = zoneOf[s].sensors().indexOf(s);
          ByteBuffer bytes =
              ByteBuffer.allocate(Double.BYTES + stretch.length() * Float.BYTES)
                  .putDouble(stretch.level(channel));
          bytes.asFloatBuffer().put(stretch.aboutLevel(channel));
          out.write(bytes.array());
        }
      }
    }
  }

  private static void write(StateSpace system, DataOutputStream out) throws IOException {
    out.writeInt(system.states());
    for (Matrix matrix :
        List.of(system.poles(), system.output(), system.gain(), system.innovation())) {
      writeNumbers(matrix.toArray(), out);
    }
  }

  static void writeNumbers(double[] values, DataOutputStream out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  static Model read(Path file) {
    try (ZipInputStream zip =
        new ZipInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
      ModelHeader header = header(zip, file);
      List<Model> groups = new ArrayList<>(List.of(read(header, zip)));
      for (int g = 0; g < header.furtherGroups(); g++) {
        require(next(zip, group(g)), group(g) + " is missing");
        // Not closed, since that would close the outer archive.
        ZipInputStream inner = new ZipInputStream(zip);
        groups.add(calibrated(read(header(inner, file), inner), inner));
      }
      groups.set(0, calibrated(groups.get(0), zip));
      return Model.of(groups);
    } catch (NoSuchFileException e) {
      throw new InputException(
          "The model " + file + " does not exist. Make one with \"sieve train\".", e);
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "The model "
              + file
              + " is unreadable or damaged: "
              + cause(e)
              + ". Restore it or train again.",
          e);
    }
  }

  private static Model calibrated(Model model, ZipInputStream zip) throws IOException {
    return next(zip, CalibrationEntry.NAME)
        ? model.with(CalibrationEntry.read(model.zones(), new DataInputStream(zip)))
        : model;
  }

  private static ModelHeader header(ZipInputStream zip, Path file) throws IOException {
    if (!next(zip, "model.json")) {
      throw new InputException(
          file + " is not a SensorSieve model. Make one with \"sieve train\".");
    }
    JsonObject json =
        JsonParser.parseString(new String(zip.readNBytes(LARGEST_HEADER), StandardCharsets.UTF_8))
            .getAsJsonObject();
    int format = json.get("format").getAsInt();
    if (format < 1 || format > ModelHeader.FORMAT) {
      throw new InputException(
          file
              + " has model format "
              + format
              + ", and this release reads formats 1 to "
              + ModelHeader.FORMAT
              + ". Use the release that wrote it, or a later one.");
    }
    return new Gson().fromJson(json, ModelHeader.class);
  }

  private static String cause(Exception e) {
    if (e instanceof EOFException) {
      return "it is cut short";
    } else if (e instanceof java.util.zip.ZipException) {
      return "its archive is corrupt";
    } else if (e instanceof java.nio.file.AccessDeniedException) {
      return "it may not be read";
    }
    return e instanceof IOException
        ? String.valueOf(e.getMessage())
        : "model.json lacks a field, or has one of the wrong type";
  }

  private static Model read(ModelHeader header, ZipInputStream zip) throws IOException {
    require(header.problem().isEmpty(), header.problem().orElse(""));
    List<List<Zone>> conditions = new ArrayList<>();
    for (ModelHeader.ConditionEntry condition : header.conditions()) {
      conditions.add(read(header, condition, conditions.size(), zip));
    }
    return new Model(
        header.sensors(),
        header.scales(),
        header.rate(),
        header.frame(),
        conditions.get(0),
        conditions.subList(1, conditions.size()),
        header.report(),
        header.slow() ? ModelKind.SLOW : ModelKind.VIBRATION,
        Objects.requireNonNullElse(header.units(), List.of()),
        List.of(),
        header.traits());
  }

  private static List<Zone> read(
      ModelHeader header, ModelHeader.ConditionEntry condition, int index, ZipInputStream zip)
      throws IOException {
    DataInputStream in = new DataInputStream(zip);
    require(next(zip, entry("held-out", index)), entry("held-out", index) + " is missing");
    List<List<HeldOut>> heldOut = readHeldOut(header, condition.heldOut(), in);
    require(next(zip, entry("systems", index)), entry("systems", index) + " is missing");
    List<Zone> zones = new ArrayList<>();
    for (ModelHeader.ZoneEntry zone : condition.zones()) {
      int[] sensors = zone.sensors().stream().mapToInt(i -> i).toArray();
      StateSpace system = header.slow() ? StateSpace.NONE : readSystem(in, sensors.length);
      List<Fold> folds = new ArrayList<>();
      for (List<HeldOut> stretches : heldOut) {
        folds.add(
            new Fold(
                header.slow() ? StateSpace.NONE : readSystem(in, sensors.length),
                stretches.stream().map(w -> w.select(sensors)).toList()));
      }
      zones.add(
          new Zone(zone.sensors(), zone.judged(), zone.inputs(), zone.order(), system, folds));
    }
    // Reaching an entry's end is what checks its CRC.
    require(in.read() < 0, entry("systems", index) + " is too long");
    return zones;
  }

  private static List<List<HeldOut>> readHeldOut(
      ModelHeader header, List<List<Integer>> lengths, DataInputStream in) throws IOException {
    int sensors = header.sensors().size();
    Set<Integer> inNoZone = header.traits().statistics().keySet();
    int[] zoned = IntStream.range(0, sensors).filter(s -> !inNoZone.contains(s)).toArray();
    List<Integer> all = lengths.stream().flatMap(List::stream).toList();
    double[][] levels = new double[all.size()][sensors];
    FloatBuffer[][] samples = new FloatBuffer[all.size()][sensors];
    long size = (long) Float.BYTES * sensors * all.stream().mapToLong(length -> length).sum();
    List<Supplier<ByteBuffer>> stored = new ArrayList<>();
    try (SampleStore store = SampleStore.of(size)) {
      for (int s : zoned) {
        for (int w = 0; w < all.size(); w++) {
          levels[w][s] = in.readDouble();
          stored.add(store.add(bytes(in, plausible(all.get(w)), Float.BYTES)));
        }
      }
    }
    for (int k = 0; k < stored.size(); k++) {
      samples[k % all.size()][zoned[k / all.size()]] = stored.get(k).get().asFloatBuffer();
    }
    Iterator<HeldOut> stretches =
        IntStream.range(0, all.size())
            .mapToObj(w -> HeldOut.adopt(Instant.EPOCH, header.rate(), levels[w], samples[w]))
            .iterator();
    return lengths.stream()
        .map(fold -> fold.stream().map(length -> stretches.next()).toList())
        .toList();
  }

  private static StateSpace readSystem(DataInputStream in, int channels) throws IOException {
    int states = in.readInt();
    return new StateSpace(
        readMatrix(in, states / 2, 2),
        readMatrix(in, channels, states),
        readMatrix(in, states, channels),
        readMatrix(in, channels, channels));
  }

  private static Matrix readMatrix(DataInputStream in, int rows, int columns) throws IOException {
    return new Matrix(rows, columns, readNumbers(in, plausible((long) rows * columns)));
  }

  static double[] readNumbers(DataInputStream in, int count) throws IOException {
    double[] values = new double[count];
    bytes(in, count, Double.BYTES).asDoubleBuffer().get(values);
    return values;
  }

  private static int plausible(long count) throws IOException {
    require(count > 0 && count <= LARGEST_ARRAY, "it claims an array of " + count + " numbers");
    return (int) count;
  }

  private static ByteBuffer bytes(DataInputStream in, int count, int width) throws IOException {
    byte[] bytes = new byte[count * width];
    in.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  private static boolean next(ZipInputStream zip, String name) throws IOException {
    ZipEntry entry = zip.getNextEntry();
    return entry != null && entry.getName().equals(name);
  }

  private static void require(boolean condition, String problem) throws IOException {
    if (!condition) {
      throw new IOException(problem);
    }
  }
}
