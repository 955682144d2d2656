package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
  void aBinaryUniversalFileIsRead() {
    byte[] header =
        Specimens.uffHeader("58b     2     2          11          12", 1, 1)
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
}
