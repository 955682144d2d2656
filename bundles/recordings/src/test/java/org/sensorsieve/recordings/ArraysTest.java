package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.recordings.time.BlockRecording;

/** Files that NumPy, SciPy and h5py wrote, against the same numbers as CSV. */
class ArraysTest extends WithFiles {
  private void assertTwin(Loaded loaded) throws IOException {
    Loaded twin = read(Specimens.array("twin.csv"));
    assertThat(twin.samples().length()).isEqualTo(40);
    assertThat(loaded.sensors()).isEqualTo(twin.sensors());
    assertThat(loaded.rate()).isEqualTo(twin.rate());
    twin.sensors()
        .forEach(
            sensor ->
                assertThat(loaded.channel(sensor))
                    .as(sensor)
                    .containsExactly(twin.channel(sensor)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "records.npy",
        "matrix.npz",
        "vectors.npz",
        "masked.npz",
        "matrix.mat",
        "rows.mat",
        "vectors.mat",
        "structs.mat",
        "v73.mat",
        "matrix.h5",
        "counts.h5",
        "groups.h5",
        "records.h5",
        "default-fill.nc",
        "valid-range.nc",
        "unpacked-max.nc",
        "missing-values.nc",
        "unsigned.nc",
        "fill-khz.h5",
        "twenty-ms.npz",
        "headers.mat"
      })
  void aFileThatTellsAllEqualsItsTwinWithoutOptionsAlsoInAZip(String name) throws IOException {
    assertTwin(read(Specimens.array(name)));
    assertTwin(
        Loaded.of(
            Files.write(
                folder.resolve("a.zip"), Specimens.zip(Map.of(name, Specimens.array(name))))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"records.npy", "vectors.npz", "matrix.h5", "records.h5"})
  void itsStartIsFound(String name) throws IOException {
    assertThat(read(Specimens.array(name)).began()).contains(Instant.parse("2024-03-15T14:07:50Z"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bare.npy", "bare-fortran-rows.npy"})
  void aBareMatrixNeedsARateAndTakesNames(String name) throws IOException {
    refused(Specimens.array(name)).hasMessageContaining("--rate");
    assertTwin(read(Specimens.array(name), "rate", "50", "names", "deck,mast,pier"));
  }

  @ParameterizedTest
  @CsvSource({
    "szip.h5, szip, h5repack",
    "scale-offset.h5, scaleoffset, h5repack",
    "layout-2.h5, HDF5 2.0, libver"
  })
  void aFeatureOfHdf5ThatIsNotReadIsNamedWithItsCure(String name, String feature, String cure)
      throws IOException {
    refused(Specimens.array(name))
        .hasMessageContainingAll(feature, cure)
        .hasMessageNotContaining("damaged");
  }

  @Test
  void aMatFileMayBeginWithAnyText() throws IOException {
    byte[] file = Specimens.array("matrix.mat");
    Arrays.fill(file, 0, 116, (byte) 'x');
    assertTwin(read(file));
  }

  @Test
  void aFirstColumnThatRisesIsTheTime() throws IOException {
    assertTwin(read(Specimens.array("bare-time-first.npy"), "expected", "deck\nmast\npier"));
  }

  @Test
  void ofTwoMatricesTheUserChooses() throws IOException {
    refused(Specimens.array("two.npz")).hasMessageContainingAll("\"raw\" (40 by 3)", "--array");
    assertTwin(read(Specimens.array("two.npz"), "array", "filtered"));
  }

  @Test
  void aMatrixThatIsNearlySquareNeedsItsSide() throws IOException {
    byte[] square =
        new String(Specimens.array("bare.npy"), StandardCharsets.ISO_8859_1)
            .replace("(40, 3), ", "(12, 10),")
            .getBytes(StandardCharsets.ISO_8859_1);
    refused(square, "rate", "50").hasMessageContaining("--sensors-in");
    assertThat(read(square, "rate", "50", "sensors-in", "rows").sensors()).hasSize(12);
  }

  @Test
  void chunksThatWereNeverWrittenAreMissingAndNotZero() throws IOException {
    double[] expected = read(Specimens.array("twin.csv")).channel("pier");
    Arrays.fill(expected, 16, 24, GAP);
    assertThat(read(Specimens.array("unwritten.h5")).channel("pier")).containsExactly(expected);
  }

  @Test
  void pickledAndCutFilesAreRefused() throws IOException {
    refused(Specimens.array("pickled.npy")).hasMessageContaining("never unpickled");
    for (String name : List.of("bare.npy", "matrix.npz", "matrix.mat", "matrix.h5")) {
      refused(Arrays.copyOf(Specimens.array(name), 900), "rate", "50")
          .hasMessageContaining("damaged");
    }
  }

  @Test
  void anArrayLongerThanABlockIsReadInPieces() throws IOException {
    int rows = BlockRecording.BLOCK_VALUES / 2 + 10;
    byte[] header =
        new String(Specimens.array("bare.npy"), 0, 128, StandardCharsets.ISO_8859_1)
            .replace("<f8", "|u1")
            .replace("(40, 3), }     ", "(" + rows + ", 2), }")
            .getBytes(StandardCharsets.ISO_8859_1);
    byte[] file = Arrays.copyOf(header, header.length + 2 * rows);
    IntStream.range(0, rows).forEach(i -> file[header.length + 2 * i + 1] = (byte) (i % 251));
    long[] seen = {0, 0};
    new FileRecordingReader()
        .open(write(file), Map.of("rate", "1"), warning -> {})
        .read(
            1000,
            window -> {
              for (int i = 0; i < window.length(); i++) {
                seen[1] += window.value(1, i) == seen[0]++ % 251 ? 1 : 0;
              }
            });
    assertThat(seen).containsExactly(rows, rows);
  }
}
