package org.sensorsieve.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainPayloadTest {
  private static final long ARRIVAL = 7;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.5                                                        | 7                   | [1.5]
          ' -2e-3 '                                                  | 7                   | [-0.002]
          NaN                                                        | 7                   | [NaN]
          1e999                                                      | 7                   | [NaN]
          {"value": true}                                            | 7                   | [1.0]
          {"time": 1718000000000, "value": 1.5}                      | 1718000000000000000 | [1.5]
          {"time": 1718000000000.125, "value": "1.5"}                | 1718000000000125000 | [1.5]
          {"time": 1.718e12, "value": null, "more": {"a": [1]}}      | 1718000000000000000 | [NaN]
          {"time": "2024-06-10T06:13:20Z", "value": 1}               | 1718000000000000000 | [1.0]
          {"time": "2024-06-10 08:13:20.000001+02:00", "value": 1}   | 1718000000000001000 | [1.0]
          {"values": [1, null, 3], "rate": 100, "time": 0}           | 0                   | [1.0, NaN, 3.0]
          """)
  void eachFormGivesItsTimeAndValues(String payload, long nanos, String values) {
    SampleBlock reading = PlainPayload.read(payload, ARRIVAL);

    assertThat(reading.nanos()).isEqualTo(nanos);
    assertThat(Arrays.toString(reading.values())).isEqualTo(values);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,5                                             | neither a number
          1.5f                                            | neither a number
          [1, 2]                                          | neither a number
          {"value": 1                                     | no valid JSON
          {"value": 1} {"value": 2}                       | no valid JSON
          {value: 1}                                      | no valid JSON
          {"temperature": 1}                              | neither "value" nor
          {"value": "warm"}                               | "value" holds what is no number
          {"time": 0, "values": [1, [2]]}                 | "values" holds what is no number
          {"time": 0, "values": 1}                        | no array
          {"rate": 100, "values": [1, 2]}                 | needs the "time"
          {"time": 0, "rate": 0, "values": [1, 2]}        | "rate"
          {"time": 0, "rate": null, "values": [1, 2]}     | "rate"
          {"time": 1718000000, "value": 1}                | epoch seconds
          {"time": 1718000000000000, "value": 1}          | out of range
          {"time": 1e999, "value": 1}                     | out of range
          {"time": "2024-06-10T06:13:20", "value": 1}     | with a zone
          {"time": "9999-01-01T00:00:00Z", "value": 1}    | ISO 8601
          {"time": null, "value": 1}                      | ISO 8601
          """)
  void aBadOneIsRefusedWithItsCause(String payload, String cause) {
    assertThatThrownBy(() -> PlainPayload.read(payload, ARRIVAL))
        .isInstanceOf(BadPayload.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aDamagedPayloadIsReadOrRefusedAndNothingElse() {
    String whole =
        "{\"time\": 1718000000000, \"rate\": 100, \"unit\": \"g\", \"values\": [1.5, -2e3]}";
    Random random = new Random(1);
    int refused = 0;
    for (int run = 0; run < 5000; run++) {
      char[] text = whole.toCharArray();
      text[random.nextInt(text.length)] = (char) random.nextInt(128);
      try {
        assertThat(PlainPayload.read(new String(text), ARRIVAL).values()).isNotEmpty();
      } catch (BadPayload e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
  }
}
