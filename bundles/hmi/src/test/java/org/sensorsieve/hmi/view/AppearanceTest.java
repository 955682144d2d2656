package org.sensorsieve.hmi.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppearanceTest {
  @Test
  void positionsAndLinesMakeAPlanWhateverTheKeysLetterCase() {
    Appearance appearance =
        new Appearance(Map.of("Position.s1", "1.5, -2", "outline", "0,0  4, 0;"), List.of("S1"));

    assertThat(appearance.problems()).isEmpty();
    assertThat(appearance.plan().toString().replace("\"", ""))
        .isEqualTo(
            "{positions:[{x:1.5,y:-2.0,sensor:S1}],outline:[[{x:0.0,y:0.0},{x:4.0,y:0.0}]]}");
  }

  @ParameterizedTest
  @CsvSource({
    "position.S1, '1,5, 2', two numbers",
    "position.S1, 'NaN, 2', two numbers",
    "position.S9, '1, 2', names no sensor",
    "outline, '0,0 4', \"4\"",
    "titel, Bridge, is not a key"
  })
  void aWrongKeyIsNamedAndLeftOut(String key, String value, String words) {
    Appearance appearance = new Appearance(Map.of(key, value), List.of("S1"));

    assertThat(appearance.problems()).singleElement().asString().contains("hmi." + key, words);
    assertThat(appearance.plan().isJsonNull()).isTrue();
  }
}
