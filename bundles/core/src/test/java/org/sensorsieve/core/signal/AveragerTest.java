package org.sensorsieve.core.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;

class AveragerTest {
  private static final double GAP = Double.NaN;

  private static double[] averaged(int piece, double... values) {
    Averager averager = new Averager(1, 4, 1);
    Window all = Window.adopt(Instant.EPOCH, 4, new double[][] {values});
    Window result = averager.push(all.slice(0, 0));
    for (int from = 0; from < values.length; from += piece) {
      result = result.append(averager.push(all.slice(from, Math.min(values.length, from + piece))));
    }
    return result.append(averager.finish()).channel(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 100})
  void aRowIsTheMeanOfTheValuesThatThereAreWhateverThePieces(int piece) {
    assertThat(averaged(piece, 1, 2, 3, 6, GAP, 5, GAP, GAP, GAP, GAP, GAP, GAP, 7, 9))
        .containsExactly(3, 5, GAP, 8);
  }

  @Test
  void aColumnThatWasFilledForwardGivesItsOwnReadingsWhereverTheRowsFall() {
    assertThat(averaged(5, 0.1, 0.1, 0.1, 0.1, 0.1, 0.7, 0.7, 0.7, 0.7, 0.3, 0.3, 0.3, 0.3))
        .containsExactly(0.1, 0.7, 0.3);
  }
}
