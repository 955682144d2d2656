package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tags as plants have them: angles, a logger's statistics, and operating modes. All data is
 * simulated.
 */
class PlantTagsTest {
  @TempDir Path folder;

  /** Trained on winds about one direction, and checked about another. */
  @ParameterizedTest
  @CsvSource({"' [deg]', 170, 350, ''", "'', 330, 20, ''", "'', 170, 350, --angles=D*"})
  void anglesWrapWhetherTheirUnitTheirValuesOrTheUserSaysSo(
      String unit, double trained, double later, String option) throws IOException {
    Path model = train(vanes(0, 10, unit, trained, 0), option);
    assertThat(check(vanes(20, 3, unit, later, 0), model).names("faulty")).isEmpty();
    assertThat(check(vanes(20, 3, unit, trained + 20, 20), model).names("faulty"))
        .containsExactly("D3" + unit);
  }

  private static Network vanes(
      int firstDay, int days, String unit, double direction, double turned) {
    Network vanes = new Network(firstDay, days).without(0, 1, 2, 3, 4, 5);
    IntStream.range(0, 5)
        .forEach(
            s ->
                vanes.add(
                    "D" + (s + 1) + unit,
                    t ->
                        (720
                                + direction
                                + 45 * Network.weather(t)
                                + 2 * Network.noise(t, s)
                                + (s == 2 ? turned : s))
                            % 360));
    return vanes;
  }

  @Test
  void aSensorsMinimumAndMaximumDoNotHideItsBiasAndShareItsFlag() throws IOException {
    Path model = train(withStatistics(new Network(0, 10), 0), "");
    Run check =
        check(withStatistics(new Network(20, 3).change(1, 21, 23, (v, since) -> v + 1), 20), model);
    assertThat(check.names("faulty"))
        .containsExactlyInAnyOrder("T2 [°C]", "T2_Min [°C]", "T2_Max [°C]", "T2_Std [°C]");
    assertThat(check.json().getAsJsonArray("events")).isEmpty();
    assertThat(check.names("ok")).hasSize(20);
  }

  private static Network withStatistics(Network network, int firstDay) {
    for (int s = 0; s < 6; s++) {
      int tag = s;
      IntToDoubleFunction mean = t -> network.columns.get(tag)[t - firstDay * Network.DAY];
      IntToDoubleFunction spread = t -> 0.02 + 0.02 * Math.abs(Network.noise(t, 10 + tag));
      network
          .add("T" + (s + 1) + "_Min [°C]", t -> mean.applyAsDouble(t) - spread.applyAsDouble(t))
          .add(
              "T" + (s + 1) + "_Max [°C]", t -> mean.applyAsDouble(t) + spread.applyAsDouble(t + 1))
          .add("T" + (s + 1) + "_Std [°C]", spread);
    }
    return network;
  }

  @Test
  void aPlantThatIsOffAtNightIsJudgedWithinEachMode() throws IOException {
    Path model = folder.resolve("m.model");
    assertThat(
            Run.sieve("train", plant(0, 30).write(folder.resolve("a.csv")), "--out", model).out())
        .contains("Inputs, taken on trust: Fan");
    Run healthy = check(plant(40, 4), model);
    assertThat(healthy.names("ok")).hasSize(4);
    assertThat(check(plant(40, 4).change(1, 41, 44, (v, since) -> v + 1), model).names("faulty"))
        .containsExactly("B");
  }

  /**
   * How the tags follow the weather is reversed for two of them while the fan is off, so no one
   * line fits both modes.
   */
  private static Network plant(int firstDay, int days) {
    IntPredicate on = t -> t % Network.DAY >= 36 && t % Network.DAY < 108;
    Network plant = new Network(firstDay, days).without(0, 1, 2, 3, 4, 5);
    double[][] weights = {{2, 2}, {2, -1}, {1, 3}, {-2, 1}};
    IntStream.range(0, 4)
        .forEach(
            s ->
                plant.add(
                    "ABCD".substring(s, s + 1),
                    t ->
                        20
                            + weights[s][on.test(t) ? 0 : 1] * Network.weather(t)
                            + (on.test(t) ? 1 + s % 2 : s - 1) * Math.sin(t / 19.0)
                            + 0.05 * Network.noise(t, s)));
    return plant.add("Fan", t -> on.test(t) ? 1 : 0);
  }

  private Path train(Network network, String option) throws IOException {
    Path model = folder.resolve("m.model");
    Run train =
        Run.sieve(
            Stream.of("train", network.write(folder.resolve("a.csv")), "--out", model, option)
                .filter(argument -> !"".equals(argument))
                .toArray());
    assertThat(train.err()).doesNotContain("Warning");
    return model;
  }

  private Run check(Network network, Path model) throws IOException {
    return Run.sieve("check", network.write(folder.resolve("b.csv")), "--model", model, "--json");
  }
}
