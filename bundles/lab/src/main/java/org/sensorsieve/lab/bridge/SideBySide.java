package org.sensorsieve.lab.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * The bridge's motion with its slow tags in further columns.
 *
 * @param levels starts the slow tags anew, and then gives so many rows at each call
 * @param step the seconds between those rows
 * @param filled whether a slow value is repeated until the next, or the rows between are blank
 */
public record SideBySide(
    Recording moving, Supplier<IntFunction<Window>> levels, double step, boolean filled)
    implements Recording {
  @Override
  public String name() {
    return moving.name();
  }

  @Override
  public List<String> sensors() {
    return Stream.concat(moving.sensors().stream(), Warmth.NAMES.stream()).toList();
  }

  @Override
  public List<String> units() {
    return Stream.concat(moving.sensors().stream().map(sensor -> "mm/s²"), Warmth.UNITS.stream())
        .toList();
  }

  @Override
  public double rate() {
    return moving.rate();
  }

  /** Whether the slow tags are read in the row of this number. */
  public boolean isLogged(long row) {
    return row == 0 || slowRow(row) > slowRow(row - 1);
  }

  private long slowRow(long row) {
    return (long) ((row + 0.5) / (step * rate()));
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    IntFunction<Window> slow = levels.get();
    double[] held = new double[Warmth.NAMES.size()];
    long[] row = {0};
    moving.read(
        rows,
        window -> {
          int first = window.sensors();
          double[][] channels = new double[first + held.length][];
          Arrays.setAll(channels, s -> s < first ? window.channel(s) : new double[window.length()]);
          for (int i = 0; i < window.length(); i++) {
            boolean logged = isLogged(row[0]++);
            if (logged) {
              Window next = slow.apply(1);
              Arrays.setAll(held, s -> next.value(s, 0));
            }
            for (int s = 0; s < held.length; s++) {
              channels[first + s][i] = logged || filled ? held[s] : Double.NaN;
            }
          }
          consumer.accept(Window.adopt(window.start(), window.rate(), channels));
        });
  }
}
