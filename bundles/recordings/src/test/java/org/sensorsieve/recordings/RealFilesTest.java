package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from real loggers, which lie beside the repository. */
class RealFilesTest {
  private static final Path DATA = Path.of("../../../shared/data");

  @BeforeEach
  void needsTheData() {
    assumeTrue(Files.isDirectory(DATA) || System.getenv("CI") != null, "No recordings in " + DATA);
  }

  @ParameterizedTest
  @CsvSource({
    "Sample_UFF58_ascii.uff, 1, 65536, 79292, Mic 01:+X, -1.47553E-02, -4.31469E-03",
    "time-history-not-all-columns-filled.uff, 1, 20000, 13, 1x : m/s², -3.81956, -5.84096",
    "catman.txt, 13, 10, 263, Temperatur_Brücke CH=26, 11.09, 11.43",
    "historian-long.csv, 1178, 1, 60, 068_PI01, 21.015512466, 21.037864685",
    "long_single_header_multi_ch.lvm, 3, 1024, 16384, m_2, 0.244440, 0.263686",
    "short.lvm, 2, 25600, 10, Response (Trigger), 1.204792, 1.212775",
    "with_empty_fields.lvm, 7, 1000, 7, Dev0/Ai0 1, -0.011923, -0.020074",
    "toa5.dat, 5, 0.0002777778, 3, RelHumid_Avg(3), 49.31, 63.28",
    "toa5-resaved.csv, 29, 0.001666667, 195, Spd80mN, 8.37, 10.59"
  })
  void eachSampleHasItsChannelsRateAndValues(
      String file, int sensors, double rate, int length, String sensor, double first, double last) {
    Loaded loaded = Loaded.of(DATA.resolve("formats").resolve(file));
    assertThat(loaded.sensors()).hasSize(sensors);
    assertThat(loaded.rate()).isCloseTo(rate, withinPercentage(1e-4));
    assertThat(loaded.channel(sensor)).hasSize(length).startsWith(first).endsWith(last);
  }

  @Test
  void catmansMinusOneMillionIsNoValue() {
    assertThat(Loaded.of(DATA.resolve("formats/catman.txt")).channel("NMA_5 CH=47"))
        .containsOnly(Double.NaN);
  }

  @Test
  void theTdmsFileEqualsItsCsvTwin() {
    Loaded tdms = Loaded.of(DATA.resolve("turbine-tower/20200409-2200.tdms"));
    Loaded csv = Loaded.of(DATA.resolve("turbine-tower/20200409-2200.csv"));
    assertThat(tdms.sensors()).hasSize(8).isEqualTo(csv.sensors());
    assertThat(tdms.rate()).isEqualTo(30).isEqualTo(csv.rate());
    for (String sensor : csv.sensors()) {
      double[] binary = tdms.channel(sensor);
      double[] text = csv.channel(sensor);
      assertThat(binary).hasSize(18_000).hasSameSizeAs(text);
      assertThat(
              IntStream.range(0, text.length)
                  .filter(i -> !(Math.abs(text[i] - binary[i]) <= 1e-7 * Math.abs(binary[i]))))
          .isEmpty();
    }
  }

  @Test
  void thePublishedCsmipZipEqualsItsCsvTwinOfSixDigits() {
    Loaded zip = Loaded.of(DATA.resolve("formats/crowley-20061126-csmip.zip"));
    Loaded csv = Loaded.of(DATA.resolve("crowley/train-20061126.csv"));
    assertThat(zip.sensors()).hasSize(9).isEqualTo(csv.sensors());
    assertThat(zip.rate()).isEqualTo(csv.rate());
    assertThat(zip.began()).contains(Instant.parse("2006-11-26T22:11:37.300Z"));
    csv.sensors()
        .forEach(
            sensor ->
                assertThat(zip.channel(sensor))
                    .containsExactly(csv.channel(sensor), within(5.1e-5)));
  }
}
