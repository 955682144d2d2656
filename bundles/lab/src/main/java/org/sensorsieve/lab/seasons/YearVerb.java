package org.sensorsieve.lab.seasons;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Year;
import org.sensorsieve.lab.pools.Ticker;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sieve year}. */
@Command(
    name = "year",
    description = "Watches a compressed simulated year with a model of ten minutes of summer.")
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class YearVerb implements Verb {
  private static final int SENSORS = 18;
  private static final double MOST_SENSOR_DAYS = SENSORS * Year.DAYS;
  private static final int SHOWN = 20;

  @Spec private CommandSpec spec;

  @Option(
      names = "--sensor-days",
      paramLabel = "N",
      description = "The data that the year is compressed into. Default: 250.")
  private double sensorDays = 250;

  @Option(names = "--rate", paramLabel = "HZ", description = "Default: 100.")
  private double rate = 100;

  @Option(names = "--temperature", description = "Tell the pipeline the temperature.")
  private boolean temperature;

  @Option(
      names = "--creep",
      paramLabel = "SENSOR",
      split = ",",
      description =
          "The sensors whose gain, in turn, creeps down 1%% a day from autumn. Default: S03,S11,S16.")
  private List<String> creeping = List.of("S03", "S11", "S16");

  @Option(names = "--seed", paramLabel = "N", description = "Other weather and traffic.")
  private long seed = 1;

  @Override
  public Integer call() {
    if (!(sensorDays >= 1 && sensorDays <= MOST_SENSOR_DAYS)) {
      throw new InputException(
          "--sensor-days must be from 1 to "
              + (int) MOST_SENSOR_DAYS
              + ", not "
              + sensorDays
              + ".");
    }
    Supplier<Bridge.Builder> structure = () -> Bridge.builder().sensors(SENSORS).rate(rate);
    List<String> names = structure.get().build().sensors();
    if (!names.containsAll(creeping)) {
      throw new InputException(
          "--creep takes sensors from S01 to S"
              + SENSORS
              + ", not "
              + String.join(", ", creeping)
              + ".");
    }
    Engine engine = Services.load(Engine.class);
    Model model = YearTrial.commission(engine, structure.get(), seed);
    Engine.Prepared prepared = engine.prepare(model);
    Strategy strategy = Services.strategy(PipelineOptions.DEFAULT_STRATEGY);
    YearTrial.Result result =
        new YearTrial(structure.get(), sensorDays * Duration.ofDays(1).toSeconds() / SENSORS, seed)
            .run(
                model,
                () -> prepared.open(strategy, PipelineOptions.defaults()),
                temperature,
                creeping,
                new Ticker(spec.commandLine().getErr()));
    print(result, spec.commandLine().getOut());
    return 0;
  }

  private void print(YearTrial.Result result, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "A simulated year in %.0f sensor-days: %d windows of %d sensors, %.2f tests a window.%n",
        sensorDays,
        result.windows(),
        SENSORS,
        (double) result.tests() / result.windows());
    out.printf(Locale.ROOT, "Judged: %.3f%% of the verdicts.%n", 100 * result.judged().share());
    out.printf(
        Locale.ROOT,
        "Followed as weather: modes from %+.1f%% to %+.1f%%.%n",
        100 * result.followed().get(0),
        100 * result.followed().get(1));
    list("False flags", result.falseFlags(), out);
    list("Model alarms", result.modelAlarms(), out);
    result
        .creeps()
        .forEach(
            (sensor, gain) ->
                out.println(
                    "Creep in "
                        + sensor
                        + ": "
                        + (gain.isNaN()
                            ? "missed."
                            : String.format(Locale.ROOT, "flagged at a gain of %.3f.", gain))));
    out.flush();
  }

  private static void list(String title, List<String> entries, PrintWriter out) {
    out.println(title + ": " + entries.size() + ".");
    entries.stream().limit(SHOWN).forEach(entry -> out.println("  " + entry));
  }
}
