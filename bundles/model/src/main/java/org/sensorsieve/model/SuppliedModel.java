package org.sensorsieve.model;

import static org.sensorsieve.model.Dense.plus;
import static org.sensorsieve.model.Dense.times;
import static org.sensorsieve.model.Dense.transposed;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;

/**
 * The user's own model, x' = A x + B u + w and y = C x + D u + v, in the sensors' units. Inputs
 * become further channels that read their own noise exactly, so every filter knows them.
 */
final class SuppliedModel {
  private static final long LARGEST_FILE = 32 << 20;
  private static final int MOST_CHANNELS = 64;
  private static final int MOST_STATES = 400;
  private static final Set<String> KEYS =
      new TreeSet<>(
          Set.of("format", "rate", "sensors", "inputs", "A", "B", "C", "D", "Q", "R", "S"));

  private final Path file;
  private final JsonObject json;
  private final List<String> sensors;
  private final List<String> inputs;
  private final double rate;
  private final Realization system;
  private final DMatrixRMaj drive;
  private final DMatrixRMaj feedthrough;

  private SuppliedModel(Path file, JsonObject json) {
    this.file = file;
    this.json = json;
    json.keySet()
        .forEach(
            key ->
                require(
                    KEYS.contains(key),
                    "\"" + key + "\" is not a key; the keys are " + String.join(", ", KEYS)));
    require(
        !json.has("format") || json.get("format").getAsInt() == 1,
        "this release reads format 1 only");
    rate = field("rate").getAsDouble();
    sensors = names(field("sensors").getAsJsonArray());
    inputs = json.has("inputs") ? names(json.getAsJsonArray("inputs")) : List.of();
    int n = field("A").getAsJsonArray().size();
    int p = sensors.size();
    require(n >= 1 && n <= MOST_STATES, "A must have from 1 to " + MOST_STATES + " rows");
    require(
        p >= ZoneTests.SMALLEST_POOL && channels().size() <= MOST_CHANNELS,
        "it needs from " + ZoneTests.SMALLEST_POOL + " sensors to " + MOST_CHANNELS + " channels");
    require(Set.copyOf(channels()).size() == channels().size(), "a channel is named twice");
    require(json.has("B") != inputs.isEmpty(), "\"B\" and \"inputs\" go together");
    system =
        new Realization(
            matrix("A", n, n),
            matrix("C", p, n),
            matrix("Q", n, n),
            matrix("R", p, p),
            optional("S", n, p));
    drive = optional("B", n, inputs.size());
    feedthrough = optional("D", p, inputs.size());
    requireCovariance();
  }

  static SuppliedModel read(Path file) {
    try {
      if (Files.size(file) > LARGEST_FILE) {
        throw new InputException(
            file + " is larger than " + (LARGEST_FILE >> 20) + " MB, the limit for matrices.");
      }
      return new SuppliedModel(
          file, JsonParser.parseString(Files.readString(file)).getAsJsonObject());
    } catch (IOException e) {
      throw new InputException("Cannot read the matrices in " + file + " as UTF-8 text: " + e, e);
    } catch (JsonParseException
        | IllegalStateException
        | NumberFormatException
        | UnsupportedOperationException
        | ClassCastException e) {
      throw new InputException(
          file + " is not a JSON object of names and matrices: " + e.getMessage(), e);
    }
  }

  /** The sensors, then the inputs. */
  List<String> channels() {
    return Stream.concat(sensors.stream(), inputs.stream()).toList();
  }

  /** The one zone. The matrices never saw the recordings, so every fold uses them. */
  Zone zone(TrainingData data, Folds folds) {
    require(
        Math.abs(rate / data.rate() - 1) <= 1e-3,
        "it is for " + rate + " Hz, but the recordings have " + data.rate() + " Hz");
    int n = system.transition().numRows;
    int p = sensors.size();
    int all = channels().size();
    double[] scales = data.scales().stream().mapToDouble(d -> d).toArray();
    // With u = scale * unit white noise: the state gets B u, and the channels [D u; u].
    DMatrixRMaj toState = drive.copy();
    DMatrixRMaj toChannels = padded(feedthrough, all, inputs.size());
    for (int j = 0; j < inputs.size(); j++) {
      toChannels.set(p + j, j, 1);
    }
    CommonOps_DDRM.multCols(toState, Arrays.copyOfRange(scales, p, all));
    CommonOps_DDRM.multCols(toChannels, Arrays.copyOfRange(scales, p, all));
    DMatrixRMaj output = padded(system.output(), all, n);
    DMatrixRMaj measurement =
        plus(padded(system.measurement(), all, all), times(toChannels, transposed(toChannels)));
    DMatrixRMaj cross =
        plus(padded(system.cross(), n, all), times(toState, transposed(toChannels)));
    CommonOps_DDRM.divideRows(scales, output);
    CommonOps_DDRM.divideRows(scales, measurement);
    CommonOps_DDRM.divideCols(measurement, scales);
    CommonOps_DDRM.divideCols(cross, scales);
    for (int s = 0; s < all; s++) {
      measurement.add(s, s, LagCovariances.NOISE_FLOOR);
    }
    StateSpace modal =
        ModalForm.of(
            new Realization(
                system.transition(),
                output,
                plus(system.process(), times(toState, transposed(toState))),
                measurement,
                cross));
    int[] channels = IntStream.range(0, all).toArray();
    return new Zone(
        Arrays.stream(channels).boxed().toList(),
        p,
        inputs.size(),
        n,
        modal,
        folds.with(k -> modal, channels));
  }

  private void requireCovariance() {
    int n = system.process().numRows;
    int size = n + sensors.size();
    DMatrixRMaj joint = padded(system.process(), size, size);
    CommonOps_DDRM.insert(system.cross(), joint, 0, n);
    CommonOps_DDRM.insert(transposed(system.cross()), joint, n, 0);
    CommonOps_DDRM.insert(system.measurement(), joint, n, n);
    double asymmetry = NormOps_DDRM.normF(Dense.minus(joint, transposed(joint)));
    for (int i = 0; i < size; i++) {
      joint.set(i, i, joint.get(i, i) * (1 + 1e-5) + 1e-100);
    }
    require(
        asymmetry <= 1e-6 * NormOps_DDRM.normF(joint)
            && DecompositionFactory_DDRM.chol(size, true).decompose(joint),
        "[Q S; S' R] must be symmetric and positive semi-definite");
  }

  private static DMatrixRMaj padded(DMatrixRMaj corner, int rows, int columns) {
    DMatrixRMaj result = new DMatrixRMaj(rows, columns);
    for (int i = 0; i < corner.numRows; i++) {
      System.arraycopy(corner.data, i * corner.numCols, result.data, i * columns, corner.numCols);
    }
    return result;
  }

  private DMatrixRMaj optional(String key, int rows, int columns) {
    return json.has(key) ? matrix(key, rows, columns) : new DMatrixRMaj(rows, columns);
  }

  private DMatrixRMaj matrix(String key, int rows, int columns) {
    double[][] values = new Gson().fromJson(field(key), double[][].class);
    require(
        values.length == rows
            && Arrays.stream(values)
                .allMatch(
                    row ->
                        row != null
                            && row.length == columns
                            && Arrays.stream(row).allMatch(Double::isFinite)),
        key + " must have " + rows + " rows of " + columns + " finite numbers");
    return new DMatrixRMaj(values);
  }

  private static List<String> names(JsonArray array) {
    return array.asList().stream().map(JsonElement::getAsString).toList();
  }

  private JsonElement field(String key) {
    require(json.has(key) && !json.get(key).isJsonNull(), "\"" + key + "\" is missing");
    return json.get(key);
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      throw new InputException("The matrices in " + file + " cannot be used: " + problem + ".");
    }
  }
}
