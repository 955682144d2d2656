package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.recordings.Specimens.Tdms;

class LoggerFormatsTest extends WithFiles {
  @Test
  void toa5HasItsNamesOnLineTwoAndItsOwnPlaceholders() {
    Loaded loaded = read(Specimens.TOA5);
    assertThat(loaded.sensors()).containsExactly("a", "b");
    assertThat(loaded.rate()).isEqualTo(20);
    assertThat(loaded.channel("a")).containsExactly(1.5, GAP, 2.5);
    assertThat(loaded.channel("b")).containsExactly(2, 3, GAP);
  }

  @Test
  void catmanChannelsOfTwoRatesAreReadOneRateAtATime() {
    refused(Specimens.CATMAN).hasMessageContaining("--sensors");
    assertThat(read(Specimens.CATMAN, "sensors", "a*").channel("a CH=1"))
        .containsExactly(1.5, GAP, 2.5);
    assertThat(read(Specimens.CATMAN, "sensors", "b*").rate()).isEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lvmSegmentsFollowEachOtherWithTheirGaps(boolean timeColumn) {
    assertThat(read(Specimens.lvm(1, timeColumn)).channel("a")).containsExactly(1.5, 2.5, 1.5, 2.5);
    Loaded apart = read(Specimens.lvm(2, timeColumn));
    assertThat(apart.sensors()).containsExactly("a", "b");
    assertThat(apart.rate()).isEqualTo(2);
    assertThat(apart.channel("b")).containsExactly(7, 8, GAP, GAP, 7, 8);
  }

  @Test
  void eachTimeResponseOfAUniversalFileIsASensor() {
    Loaded loaded =
        read(
            "    -1\n   151\nmodel\n    -1\n"
                + Specimens.uff(1, 1)
                + Specimens.uff(4, 2)
                + Specimens.uff(1, 3));
    assertThat(loaded.sensors()).containsExactly("deck:1:+Z", "deck:3:+Z");
    assertThat(loaded.rate()).isEqualTo(1024);
    assertThat(loaded.channel("deck:3:+Z")).containsExactly(1.5, -0.25, 3);
  }

  @Test
  void aUniversalFileOfSpectraOrWithValuesMissingIsRefused() {
    refused(Specimens.uff(4, 1)).hasMessageContaining("without a time response");
    refused(Specimens.uff(1, 1).replace("  3.00000D+00\n", ""))
        .hasMessageContaining("declares 3 values, but holds 2");
  }

  @Test
  void aBinaryUniversalFileIsReadAfterAnyGeometry() {
    byte[] header =
        ("    -1\n    15\n"
                + "a node of a long geometry\n".repeat(12_000)
                + "    -1\n"
                + Specimens.uffHeader("58b     2     2          11          12", 1, 1))
            .getBytes(StandardCharsets.US_ASCII);
    ByteBuffer file =
        ByteBuffer.allocate(header.length + 19)
            .put(header)
            .putFloat(1.5f)
            .putFloat(-0.25f)
            .putFloat(3);
    assertThat(
            read(file.put("    -1\n".getBytes(StandardCharsets.US_ASCII)).array())
                .channel("deck:1:+Z"))
        .containsExactly(1.5, -0.25, 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Specimens.INTERLEAVED, Specimens.BIG_ENDIAN})
  void tdmsSegmentsAndChunksAreJoinedInEveryLayout(int flags) {
    Loaded loaded = read(Specimens.tdms(flags));
    assertThat(loaded.rate()).isEqualTo(100);
    assertThat(loaded.channel("a")).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(loaded.channel("b")).containsExactly(-1, -2, -3, -4, -5, -6);
  }

  @Test
  void aTdmsFileThatWasCutOffGivesWhatItHas() {
    byte[] whole = Specimens.tdms(0);
    Loaded loaded = read(Arrays.copyOf(whole, whole.length - 3));
    assertThat(loaded.channel("b")).containsExactly(-1, -2, -3, -4, GAP, GAP);
    assertThat(loaded.warned()).contains("cut short");
  }

  @Test
  void rawTdmsCountsAreScaledOrRefused() {
    Function<String, byte[]> scaled =
        type ->
            Tdms.file(
                new Tdms(Specimens.NEW_LIST)
                    .channel(
                        "g",
                        "a",
                        Map.of(
                            "NI_Number_Of_Scales",
                            1.0,
                            "NI_Scale[0]_Scale_Type",
                            type,
                            "NI_Scale[0]_Linear_Slope",
                            0.5,
                            "NI_Scale[0]_Linear_Y_Intercept",
                            10.0))
                    .values(1, 2));
    assertThat(read(scaled.apply("Linear")).channel("a")).containsExactly(10.5, 11);
    assertThatThrownBy(() -> read(scaled.apply("Thermocouple")))
        .hasMessageContaining("Thermocouple");
  }

  @Test
  void tdmsGroupsOfTwoRatesAreReadOneAtATime() {
    byte[] file =
        Tdms.file(
            new Tdms(Specimens.NEW_LIST)
                .channel("fast", "a", Map.of())
                .channel("slow", "a", Map.of("wf_increment", 0.5))
                .values(1, 2, 3, 4));
    assertThatThrownBy(() -> read(file)).hasMessageContaining("--sensors");
    assertThat(read(file, "sensors", "slow/*").channel("slow/a")).containsExactly(3, 4);
  }

  @Test
  void anLvmSegmentMayReorderItsChannelsButNotStartThemApart() {
    String file = Specimens.lvm(1, false);
    int second = file.lastIndexOf("a\tb");
    assertThat(read(file.substring(0, second) + "b\ta" + file.substring(second + 3)).channel("b"))
        .containsExactly(7, 8, 1.5, 2.5);
    refused(file.replace("\t10:00:01,0\n", "\t10:00:03,0\n")).hasMessageContaining("2 s apart");
  }

  @ParameterizedTest
  @CsvSource({
    "000039,25600",
    "000078,12800",
    "000244,4096",
    "000605,1651.6129",
    "000100,10000",
    "030000,33.33333"
  })
  void aStepOfSixDecimalsGivesTheInstrumentsRate(String decimals, double rate) {
    assertThat(read(Specimens.lvm(0, false).replace("0,500000", "0," + decimals)).rate())
        .isCloseTo(rate, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anLvmAxisMayBeInMilliseconds(boolean timeColumn) {
    assertThat(
            read(Specimens.lvm(0, timeColumn).replace("Delta_X", "X_Unit_Label\tms\tms\nDelta_X"))
                .rate())
        .isEqualTo(2000);
  }

  @Test
  void aUniversalFileMayCountInMillisecondsAndGoOnInALaterDataset() {
    String first =
        Specimens.uff(1, 1)
            .replace("9.76563E-04", "5.00000E+00")
            .replace("17    0    0    0", "17    0    0    0 Time                 ms");
    Loaded loaded = read(first + first.replace("  0.00000E+00  5.0", "  2.00000E+01  5.0"));
    assertThat(loaded.rate()).isEqualTo(200);
    assertThat(loaded.channel("deck:1:+Z")).containsExactly(1.5, -0.25, 3, GAP, 1.5, -0.25, 3);
  }

  @Test
  void csmipChannelsHaveTheStationsNumbersAndTheirOwnStarts() {
    Loaded loaded = read(Specimens.csmip(4, "50.0") + Specimens.csmip(12, "50.02"));
    assertThat(loaded.began()).contains(Instant.parse("2024-03-15T14:07:50Z"));
    assertThat(loaded.channel("ch04")).containsExactly(0.5, -100.25, 4, GAP, GAP);
    assertThat(loaded.channel("ch12")).containsExactly(GAP, GAP, 0.5, -100.25, 12);
    refused(Specimens.csmip(4, "50.0").replace("   4.00000\n", ""))
        .hasMessageContaining("declares 3 values");
  }
}
