package org.sensorsieve.diagnosis.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.engine.Observation.ModeShift;

class ModalTrendTest {
  /**
   * Each stage is windows, then degrees, then the shifts in per cent that five modes ramp to within
   * them.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 NaN 1 2 1 1 2|fits",
        "1 NaN -12 -12 -12 -12 -12|fits",
        "1 NaN 12 9 4 3 3|fits",
        "1 NaN -9 -7 -5 -4 -4|fits",
        "10 -5 0 0 0 0 0; 100 10 -11 -9 -4 -3 -3|fits",
        "10 NaN 0 0 0 0 0; 100 NaN -11 -9 -4 -3 -3|out of step",
        "10 -5 0 0 0 0 0; 100 10 -7 -3 -1 0 0|out of step",
        "1 NaN 0 -9 0 0 0|fits",
        "1 NaN -7 -3 -1 0 0|out of step",
        "1 NaN 18 18 18 18 18|more than weather",
        "40 NaN 12 9 6 5 5; 60 NaN 12 9 6 5 5; 1 NaN 6 6 6 5 5|out of step",
        "40 NaN 12 9 6 5 5; 60 NaN 12 9 6 5 5; 6 NaN 0 0 0 0 0|fits",
        "10 NaN 0 0 0 0 0; 1 NaN -8 -8 -8 -8 -8|faster than weather",
        "10 NaN 0 0 0 0 0; 200 NaN -8 -8 -8 -8 -8|fits",
        "10 20 0 0 0 0 0; 200 20 -8 -8 -8 -8 -8|at a higher temperature",
        "10 -5 0 0 0 0 0; 200 20 -8 -8 -8 -8 -8|fits",
        "400 NaN -7 -3 -1 0 0|out of step",
        "1 NaN -7 -3 -1 0 0; 1 NaN 0 0 0 0 0|fits"
      })
  void weatherIsFollowedAndDamageIsNot(String stages, String expected) {
    ModalTrend modalTrend = ModalTrend.UNSEEN;
    double[] from = new double[5];
    double degrees = Double.NaN;
    for (String stage : stages.split("; ")) {
      double[] numbers = Arrays.stream(stage.split(" ")).mapToDouble(Double::parseDouble).toArray();
      double[] start = from;
      double cold = Double.isNaN(degrees) ? numbers[1] : degrees;
      from = Arrays.copyOfRange(numbers, 2, 7);
      for (int w = 1; w <= numbers[0] + 20; w++) {
        double share = Math.min(1, w / numbers[0]);
        degrees = cold + share * (numbers[1] - cold);
        modalTrend =
            modalTrend.add(
                IntStream.range(0, 5)
                    .mapToObj(
                        k ->
                            new ModeShift(
                                k + 1,
                                (start[k] + share * (numbers[k + 2] - start[k])) / 100,
                                0.003))
                    .toList(),
                degrees);
      }
    }
    assertThat(modalTrend.changed(degrees).orElse("fits")).contains(expected);
  }

  @Test
  void aChangeIsToldOnceForEachStep() {
    ModalTrend modalTrend = ModalTrend.UNSEEN;
    List<Optional<String>> notes = new ArrayList<>();
    for (int w = 0; w < 300; w++) {
      double shift = Math.min(0.07, w / 2000.0) + 0.005 * Math.sin(w);
      modalTrend =
          modalTrend.add(
              List.of(new ModeShift(1, shift, 0.003), new ModeShift(2, shift, 0.003)), Double.NaN);
      if (notes.isEmpty() || !notes.get(notes.size() - 1).equals(modalTrend.note())) {
        notes.add(modalTrend.note());
      }
    }
    assertThat(notes).hasSize(3).last().asString().contains("risen together by about 6%");
  }

  /** Two modes' shifts in per cent, window by window, beside three that stay. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0 0 0 0 -5 -5 -5 -5|true", "3 3 3 3 3 3 0 0 0 0|false"})
  void aDropIsDamageButTheEndOfAnUnexplainedRiseIsNone(String shifts, boolean alarm) {
    ModalTrend modalTrend = ModalTrend.UNSEEN;
    for (String shift : shifts.split(" ")) {
      modalTrend =
          modalTrend.add(
              IntStream.range(0, 5)
                  .mapToObj(
                      k -> new ModeShift(k + 1, k < 2 ? Double.parseDouble(shift) / 100 : 0, 0.003))
                  .toList(),
              Double.NaN);
    }
    assertThat(modalTrend.changed(Double.NaN).isPresent()).isEqualTo(alarm);
  }
}
