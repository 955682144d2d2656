package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.recordings.input.Numbers;

class NumbersTest {
  @Test
  void everySpellingOfADoubleParsesAsTheJdkParsesIt() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
      String text =
          String.format(Locale.ROOT, "%." + random.nextInt(20) + "efE".charAt(i % 3), value);
      assertThat(Numbers.POINT.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(Numbers.GROUPED_COMMA.parse(text.replace('.', ',')))
          .as(text)
          .isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "−1234.5",
        "(1234.5)",
        "1234.5-",
        "-1,234.5",
        "-1 234.5",
        "-1’234.5",
        "-１２３４.５",
        "-1.2345D+03"
      })
  void theSpellingsOfOfficesAndOfFortranAreNumbers(String text) {
    assertThat(Numbers.GROUPED_POINT.parse(text)).isEqualTo(-1234.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "1e",
        "1.2.3",
        "1,23",
        "0x10",
        "1d",
        "1f",
        "12 V",
        "1 2",
        "--1",
        "Infinity"
      })
  void whatOnlyLooksLikeANumberIsNone(String text) {
    assertThat(Numbers.GROUPED_POINT.parse(text)).isNaN();
  }
}
