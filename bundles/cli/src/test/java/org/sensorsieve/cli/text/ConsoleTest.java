package org.sensorsieve.cli.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final StringWriter text = new StringWriter();
  private long seconds;

  private Console console(boolean terminal) {
    return new Console(new PrintWriter(text), () -> TimeUnit.SECONDS.toNanos(seconds), terminal);
  }

  @Test
  void aLogOfAnHourGetsFewLinesEachWithTheTimeLeft() {
    Console console = console(false);
    for (seconds = 0; seconds < 3600; seconds++) {
      console.report("Checking", seconds / 3600.0);
    }
    assertThat(text.toString().lines())
        .hasSizeBetween(50, 100)
        .startsWith("[....................] 0%, 60 min left  Checking")
        .anyMatch(line -> line.matches("\\[#{15}\\.{5}] 7\\d%, 1[45] min left.*"));
  }

  @Test
  void onATerminalTheBarIsWipedBeforeAWarning() {
    Console console = console(true);
    seconds = 10;
    console.report("Checking", 0.5);
    console.warn("Mind this.");
    assertThat(text.toString())
        .matches("\r\\[#{10}\\.{10}] 50%, 10 s left  Checking +\r +\rWarning: Mind this.\\R");
  }

  @Test
  void aQuirkOfEveryFileIsToldAFewTimesAndThenCounted() {
    Console console = console(false);
    for (int i = 0; i < 50; i++) {
      console.sayOf("data/f" + i + ".csv", "f" + i + ".csv: " + 3 * i + " cells are missing.");
    }
    console.sayOf("data/g.csv", "g.csv: something else.");
    console.finish();
    assertThat(text.toString().lines())
        .hasSize(5)
        .endsWith("g.csv: something else.", "Left out 47 more messages like those above.");
  }

  @Test
  void linesThatDifferInAListOfNamesAreOfOneKind() {
    Console console = console(false);
    for (char name = 'a'; name < 'k'; name++) {
      console.sayOf("f.csv", "f.csv: Held: x, y, " + name + ".");
    }
    console.finish();
    assertThat(text.toString().lines())
        .hasSize(4)
        .endsWith("Left out 7 more messages like those above.");
  }
}
