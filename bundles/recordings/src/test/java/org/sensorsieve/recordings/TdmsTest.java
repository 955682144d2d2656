package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.recordings.Specimens.Tdms;

class TdmsTest extends WithFiles {
  private static final double START = 1_710_511_670;
  private static final String SLOPE = "NI_Scale[0]_Linear_Slope";
  private static final Map<String, Object> HALVED =
      Map.of("NI_Scale[0]_Scale_Type", "Linear", SLOPE, 0.5);

  private static Tdms segment(Map<String, Object> properties, int... values) {
    return new Tdms(Specimens.NEW_LIST).channel("g", "a", properties).values(values);
  }

  private static Map<String, Object> at(double seconds) {
    return Map.of("wf_start_time", START + seconds);
  }

  @Test
  void aPauseBetweenSegmentsOrGroupsIsAGap() {
    assertThat(
            read(Tdms.file(segment(at(0), 1, 2), segment(at(0), 3, 4), segment(at(0.04), 5, 6)))
                .channel("a"))
        .containsExactly(1, 2, 3, 4, 5, 6);
    Tdms otherGroup = new Tdms(Specimens.NEW_LIST).channel("later", "a", at(0.03)).values(3, 4);
    for (Tdms later :
        List.of(
            segment(at(0.03), 3, 4), segment(Map.of("wf_start_offset", 0.03), 3, 4), otherGroup)) {
      Loaded loaded = read(Tdms.file(segment(at(0), 1, 2), later));
      assertThat(loaded.channel("a")).containsExactly(1, 2, GAP, 3, 4);
      assertThat(loaded.began()).contains(Instant.parse("2024-03-15T14:07:50Z"));
    }
    refused(Tdms.file(segment(at(0), 1, 2), segment(at(-5), 3, 4)))
        .hasMessageContainingAll("sample 3", "goes back");
  }

  @Test
  void channelsThatStartApartAreRefusedOrAligned() {
    byte[] file =
        Tdms.file(
            segment(Map.of())
                .channel("g", "b", Map.of("wf_start_offset", 0.01))
                .values(1, 2, 3, 4));
    refused(file).hasMessageContaining("--align");
    assertThat(read(file, "align", "true").channel("b")).containsExactly(GAP, 3, 4);
  }

  @Test
  void aChannelOfTimesShowsItsGapsEvenBesideAStatedStep() {
    Tdms both =
        new Tdms(Specimens.NEW_LIST)
            .channel("g", "Time", Map.of("unit_string", "ms"))
            .channel("g", "a", Map.of());
    assertThat(read(Tdms.file(both.values(0, 10, 1, 2, 20, 30, 3, 4, 60, 70, 5, 6))).channel("a"))
        .containsExactly(1, 2, 3, 4, GAP, GAP, 5, 6);
  }

  @Test
  void aScaleNeedsNoCountAndMayBeTheGroups() {
    assertThat(read(Tdms.file(segment(HALVED, 2, 4))).channel("a")).containsExactly(1, 2);
    assertThat(read(Tdms.file(segment(Map.of(), 2, 4).object("/'g'", HALVED, -1))).channel("a"))
        .containsExactly(1, 2);
  }

  @Test
  void aLaterScaleHoldsFromItsSamplesOnOrAloneCorrectsThoseBefore() {
    assertThat(
            read(Tdms.file(segment(HALVED, 2, 4), segment(Map.of(SLOPE, 2.0), 3, 4))).channel("a"))
        .containsExactly(1, 2, 6, 8);
    Tdms correction = new Tdms(0b110).object("/'g'/'a'", Map.of(SLOPE, 2.0), -1);
    assertThat(read(Tdms.file(segment(HALVED, 2, 4), correction)).channel("a"))
        .containsExactly(4, 8);
    refused(
            Tdms.file(
                segment(Map.of("unit_string", "g"), 2, 4),
                segment(Map.of("unit_string", "mg"), 3, 4)))
        .hasMessageContaining("from g to mg");
  }

  @Test
  void rawDataOfTwoDevicesLiesInTwoBuffers() {
    Tdms raw = new Tdms(Specimens.NEW_LIST);
    for (int c = 0; c < 3; c++) {
      raw.object(
          "/'g'/'c" + c + "'",
          Map.of("wf_increment", 0.01),
          0x1269,
          -1,
          1,
          2,
          0,
          1,
          3,
          c / 2,
          c % 2 * 2,
          0,
          0,
          2,
          4,
          2);
    }
    Loaded loaded = read(Tdms.file(raw.values(1, 11, 2, 12, 21, 22)));
    assertThat(loaded.channel("c1")).containsExactly(11, 12);
    assertThat(loaded.channel("c2")).containsExactly(21, 22);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 16})
  void anExtendedFloatAmongThePropertiesIsPassedOver(int bytes) {
    Tdms file =
        new Tdms(Specimens.NEW_LIST)
            .object("/", Map.of("gain", new byte[bytes]), -1)
            .channel("g", "a", Map.of());
    assertThat(read(Tdms.file(file.values(1, 2))).channel("a")).containsExactly(1, 2);
  }

  @Test
  void zerosAfterAPowerCutAreNoSamplesEvenInAnUnfinishedSegment() {
    byte[] whole = Tdms.file(segment(Map.of(), 1, 2));
    byte[] padded = Arrays.copyOf(whole, whole.length + 4096);
    assertThat(read(padded).channel("a")).containsExactly(1, 2);
    Arrays.fill(padded, 12, 20, (byte) -1);
    assertThat(read(padded).channel("a")).containsExactly(1, 2);
  }

  @Test
  void aChannelOfQualitiesMasksItsSensor() {
    assertThat(
            read(Tdms.file(
                    segment(Map.of()).channel("g", "a quality", Map.of()).values(1, 2, 192, 0)))
                .channel("a"))
        .containsExactly(1, GAP);
  }

  @Test
  void aPackedFileIsRead() throws IOException {
    assertThat(read(Specimens.gzip(Specimens.tdms(0))).channel("a"))
        .containsExactly(1, 2, 3, 4, 5, 6);
  }
}
