package org.sensorsieve.monitor.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.Tolerances;

/**
 * The checked values of {@link MonitorConfig}.
 *
 * @param windowSeconds 0 for the model's own window
 * @param burstInterval zero for a network that does not sleep
 * @param burstRate 0 for the model's
 */
public record MonitorSettings(
    String source,
    Map<String, String> sourceSettings,
    String strategy,
    PipelineOptions pipeline,
    Optional<Path> model,
    boolean sequential,
    double windowSeconds,
    Duration stale,
    Duration lateness,
    Wildcards temperatureTags,
    Duration burstInterval,
    double burstRate,
    Learning learning,
    int journalEntries) {
  private static final int SEQUENTIAL_POOL = 8;
  private static final int DAY = 86_400;

  /** Checks the keys; a wrong one throws {@link InputException}. */
  public static MonitorSettings parse(Map<String, String> given) {
    MonitorKeys keys = new MonitorKeys(MonitorConfig.class, given);
    String source = keys.text("source");
    keys.refuseUnknown(
        Stream.concat(Stream.of(source, "opcua", "strategy", "hmi"), sinks(given).stream())
            .toList());
    boolean sequential = keys.choice("mode", "window", "sequential").equals("sequential");
    int pool = keys.whole("pool.size", 0, 100_000);
    if (pool == 1) {
      throw keys.wrong("pool.size", "0, or at least 2");
    }
    // Whoever names a strategy or a pool size has chosen the pools, and gets no rotation unasked.
    boolean rotates = pool == 0 && keys.text("strategy").equals(PipelineOptions.DEFAULT_STRATEGY);
    double budget = keys.number("sample.budget", 0, 1);
    budget = !sequential ? 0 : budget == 0 && rotates ? PipelineOptions.DEFAULT_BUDGET : budget;
    PipelineOptions pipeline =
        PipelineOptions.defaults()
            .withBudget(budget)
            .withStrategySettings(MonitorKeys.under("strategy", given))
            .withStatistic(
                Statistic.valueOf(
                    keys.choice("statistic", "calibrated", "paper").toUpperCase(Locale.ROOT)),
                keys.number("false.alarm.rate", 1e-9, 0.2))
            .withTests(
                keys.whole("tests", 1, 10_000),
                keys.choice("confirm", "true", "false").equals("true"))
            .withLargestPool(
                pool > 0 ? pool : sequential && budget == 0 ? SEQUENTIAL_POOL : Integer.MAX_VALUE)
            .withDelays(keys.whole("on.delay", 1, 1000), keys.whole("off.delay", 1, 1000))
            .withGainTolerance(keys.number("gain.tolerance", 0, 0.5))
            .withTolerances(
                Tolerances.parse(List.of(keys.text("bias.tolerance").split(";")), "bias.tolerance"))
            .withLoggers(
                Arrays.stream(keys.text("loggers").split(";"))
                    .filter(logger -> !logger.isBlank())
                    .map(Wildcards::parse)
                    .toList())
            .withSeed(keys.whole("seed", 0, Integer.MAX_VALUE));
    Duration burstInterval = seconds(keys.number("burst.interval.seconds", 0, 31 * DAY));
    if (sequential && !burstInterval.isZero()) {
      throw keys.wrong("mode", "window, as a burst is too short to give each pool its own data");
    }

    return new MonitorSettings(
        source,
        MonitorKeys.under(source, given),
        keys.text("strategy"),
        pipeline,
        keys.text("model").isEmpty() ? Optional.empty() : Optional.of(keys.path("model")),
        sequential,
        keys.number("window.seconds", 0, 31 * DAY),
        seconds(keys.number("stale.seconds", 0.5, 31 * DAY)),
        seconds(keys.number("lateness.seconds", 0.1, 600)),
        Wildcards.parse(keys.text("temperature.tags")),
        burstInterval,
        keys.number("burst.rate", 0, 1e6),
        learning(keys, given),
        keys.whole("journal.entries", 100, 10_000_000));
  }

  /** The sinks that the keys name. They hear of a monitor whose other keys are wrong, too. */
  public static List<String> sinks(Map<String, String> given) {
    return Arrays.stream(given.getOrDefault("sinks", "").split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  public boolean sleeps() {
    return !burstInterval.isZero();
  }

  /** The longest silence between two bursts: their interval, and a tenth more for their clocks. */
  public Duration longestRest() {
    return burstInterval.plus(burstInterval.dividedBy(10));
  }

  private static Learning learning(MonitorKeys keys, Map<String, String> given) {
    int order = keys.whole("training.order", 0, 1000);
    String kind = keys.choice("kind", "auto", "vibration", "slow");
    return new Learning(
        Arrays.stream(ModelKind.values()).filter(known -> known.label().equals(kind)).findAny(),
        Wildcards.parse(keys.text("inputs")),
        Wildcards.parse(keys.text("angles")),
        keys.number("training.seconds", 1, 366 * DAY),
        !given.getOrDefault("training.seconds", "").isEmpty(),
        order == 0 ? OptionalInt.empty() : OptionalInt.of(order),
        seconds(DAY * keys.number("history.days", 0, 3660)));
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
