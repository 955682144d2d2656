package org.sensorsieve.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;

class ModelFileTest {
  private final ModelService service = new SubspaceModelService();
  @TempDir Path folder;

  @Test
  void aSavedModelComesBackWhole() throws IOException {
    Model model = Oscillators.identify(Oscillators.recording(Oscillators.channels(3, 1200, 1)));
    model =
        model.with(
            new TrainingReport(
                1200,
                model.report().modes(),
                List.of(
                    new TrainingReport.SensorFit(
                        "s0", 0.9, 0.1, 0.2, Double.POSITIVE_INFINITY, true)),
                List.of(new TrainingReport.LeftOut("x", "empty")),
                List.of("A warning.")));
    service.save(model, folder.resolve("a.model"));
    Model loaded = service.load(folder.resolve("a.model"));
    assertThat(loaded)
        .usingRecursiveComparison()
        .ignoringFieldsOfTypes(Instant.class)
        .withComparatorForType(
            (a, b) -> Math.abs(a - b) < 1e-6 ? 0 : Double.compare(a, b), Double.class)
        .isEqualTo(model);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).hasSize(1);
    }
  }

  @Test
  void groupsOfBothKindsComeBackWholeWithTheirUnits() throws IOException {
    Model fast = Oscillators.identify(Oscillators.recording(Oscillators.channels(3, 1200, 1)));
    Model slow =
        service
            .identifyLevels(
                List.of(Oscillators.recording(Oscillators.channels(3, 600, 2))),
                TrainingOptions.defaults(),
                Progress.NONE)
            .withUnits(List.of("°C", "", "kN"));
    for (Model model : List.of(Model.of(List.of(fast, slow)), Model.of(List.of(slow, fast)))) {
      service.save(model, folder.resolve("a.model"));
      assertThat(service.load(folder.resolve("a.model")))
          .usingRecursiveComparison()
          // The times of the held-out rows are not stored.
          .ignoringFieldsMatchingRegexes(".*stretches.*\\.start")
          .isEqualTo(model);
    }
  }

  @Test
  void eachGroupKeepsItsCalibrationAndAFlippedBitInItIsNoticed() throws IOException {
    Model plain = Oscillators.identify(Oscillators.recording(Oscillators.channels(3, 1200, 1)));
    List<Model> groups =
        Stream.of(1, 2)
            .map(
                v ->
                    new Calibration(
                        v,
                        List.of(new double[5000]),
                        List.of(),
                        List.of(new double[] {v, 0.1}, new double[0])))
            .map(calibration -> plain.with(List.of(plain.zones().get(0).with(calibration))))
            .toList();
    Path file = folder.resolve("a.model");
    service.save(Model.of(groups), file);

    assertThat(service.load(file).groups())
        .extracting(group -> group.zones().get(0).calibration())
        .usingRecursiveComparison()
        .isEqualTo(groups.stream().map(group -> group.zones().get(0).calibration()).toList());

    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 10_000] ^= 1;
    Files.write(file, bytes);
    assertThatThrownBy(() -> service.load(file)).hasMessageContaining("damaged");
  }

  @Test
  void formatOneStillOpens() throws Exception {
    Model model = service.load(Path.of(getClass().getResource("/format-1.model").toURI()));
    assertThat(model.sensors()).containsExactly("S01", "S02", "S03", "S04");
    assertThat(model.rate()).isEqualTo(200);
    assertThat(model.report().sensors()).hasSize(4);
    assertThat(
            model.zones().get(0).folds().stream()
                .flatMap(fold -> fold.heldOut().stream())
                .mapToInt(Window::length)
                .sum())
        .isEqualTo(1200);
  }

  @Test
  void aFlippedBitOrACutIsNoticed() throws Exception {
    byte[] bytes = getClass().getResourceAsStream("/format-1.model").readAllBytes();
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> service.load(cut))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("damaged");
    for (int at : new int[] {bytes.length / 3, bytes.length - 600}) {
      byte[] changed = bytes.clone();
      changed[at] ^= 1;
      Path flipped = Files.write(folder.resolve("flipped"), changed);
      assertThatThrownBy(() -> service.load(flipped)).hasMessageContaining("damaged");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "frame|1073741824|its frame is 1073741824",
        "rate|-1|its rate is",
        "scales|[]|its scales",
        "heldOut|[[3]]|held-out stretches",
        "zones|null|lacks a field",
        "sensors|7|wrong type"
      })
  void anImpossibleHeaderIsRefusedInPlainWords(String field, String value, String cause)
      throws IOException {
    Model model = Oscillators.identify(Oscillators.recording(Oscillators.channels(3, 1200, 1)));
    JsonObject header = new Gson().toJsonTree(ModelHeader.of(model)).getAsJsonObject();
    header.add(field, JsonParser.parseString(value));
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("odd")))) {
      zip.putNextEntry(new ZipEntry("model.json"));
      zip.write(header.toString().getBytes(StandardCharsets.UTF_8));
    }
    assertThatThrownBy(() -> service.load(folder.resolve("odd")))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("Exception");
  }

  @Test
  void otherFilesAndNewerFormatsAreRefusedByName() throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "time,a\n0,1\n");
    assertThatThrownBy(() -> service.load(text)).hasMessageContaining("not a SensorSieve model");
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("newer")))) {
      zip.putNextEntry(new ZipEntry("model.json"));
      zip.write("{\"format\": 5}".getBytes(StandardCharsets.UTF_8));
    }
    assertThatThrownBy(() -> service.load(folder.resolve("newer")))
        .hasMessageContaining("model format 5");
  }
}
