package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Wildcards;

/**
 * How to diagnose.
 *
 * @param strategySettings passed to the strategy
 * @param falseAlarmRate the most that is allowed for each healthy sensor and window, before the
 *     hold
 * @param tests the most tests for each zone and window, confirmation included
 * @param largestPool the most sensors that a strategy may put in a pool
 * @param confirm false takes the strategy's word, as the paper does
 * @param onDelay faulty windows that raise a flag
 * @param offDelay healthy windows in a row that clear it
 * @param gainTolerance the share by which a gain may be off without a flag
 * @param workers runs tests beside the calling thread, which works too and so never waits for a
 *     task that has not started
 * @param budget in the sequential mode, the share of the samples that a healthy network may cost; 0
 *     gives each pool of the strategy a window of its own
 * @param loggers the names of the sensors on each logger, as far as the user has told them
 */
public record PipelineOptions(
    Map<String, String> strategySettings,
    Statistic statistic,
    double falseAlarmRate,
    int tests,
    int largestPool,
    boolean confirm,
    int onDelay,
    int offDelay,
    double gainTolerance,
    long seed,
    Executor workers,
    double budget,
    List<Wildcards> loggers,
    Tolerances tolerances) {
  /** The strategy that is used unless another is named. */
  public static final String DEFAULT_STRATEGY = "joint";

  /** Its budget in the sequential mode: each sensor is read in every third window. */
  public static final double DEFAULT_BUDGET = 0.345;

  /** Loggers and time stamps skew channels by up to so many samples, which is no fault. */
  public static final double LAG_TOLERANCE = 0.5;

  public PipelineOptions {
    strategySettings = Map.copyOf(strategySettings);
    loggers = List.copyOf(loggers);
  }

  /** The defaults, on the calling thread. */
  public static PipelineOptions defaults() {
    return new PipelineOptions(
        Map.of(),
        Statistic.CALIBRATED,
        1e-3,
        64,
        Integer.MAX_VALUE,
        true,
        2,
        3,
        0.05,
        1,
        Runnable::run,
        0,
        List.of(),
        Tolerances.NONE);
  }

  public PipelineOptions withStrategySettings(Map<String, String> settings) {
    return with(draft -> draft.strategySettings = settings);
  }

  public PipelineOptions withStatistic(Statistic changed, double rate) {
    return with(
        draft -> {
          draft.statistic = changed;
          draft.falseAlarmRate = rate;
        });
  }

  public PipelineOptions withTests(int most, boolean confirming) {
    return with(
        draft -> {
          draft.tests = most;
          draft.confirm = confirming;
        });
  }

  public PipelineOptions withLargestPool(int most) {
    return with(draft -> draft.largestPool = most);
  }

  public PipelineOptions withDelays(int on, int off) {
    return with(
        draft -> {
          draft.onDelay = on;
          draft.offDelay = off;
        });
  }

  public PipelineOptions withGainTolerance(double share) {
    return with(draft -> draft.gainTolerance = share);
  }

  public PipelineOptions withSeed(long changed) {
    return with(draft -> draft.seed = changed);
  }

  public PipelineOptions withWorkers(Executor changed) {
    return with(draft -> draft.workers = changed);
  }

  public PipelineOptions withBudget(double share) {
    return with(draft -> draft.budget = share);
  }

  public PipelineOptions withLoggers(List<Wildcards> changed) {
    return with(draft -> draft.loggers = changed);
  }

  public PipelineOptions withTolerances(Tolerances changed) {
    return with(draft -> draft.tolerances = changed);
  }

  /** The standard errors beyond which a symptom is a fault. */
  public double limit() {
    return Limit.ofSymptoms(falseAlarmRate);
  }

  private PipelineOptions with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new PipelineOptions(
        draft.strategySettings,
        draft.statistic,
        draft.falseAlarmRate,
        draft.tests,
        draft.largestPool,
        draft.confirm,
        draft.onDelay,
        draft.offDelay,
        draft.gainTolerance,
        draft.seed,
        draft.workers,
        draft.budget,
        draft.loggers,
        draft.tolerances);
  }

  /** A copy that can be changed. */
  private final class Draft {
    private Map<String, String> strategySettings = strategySettings();
    private Statistic statistic = statistic();
    private double falseAlarmRate = falseAlarmRate();
    private int tests = tests();
    private int largestPool = largestPool();
    private boolean confirm = confirm();
    private int onDelay = onDelay();
    private int offDelay = offDelay();
    private double gainTolerance = gainTolerance();
    private long seed = seed();
    private Executor workers = workers();
    private double budget = budget();
    private List<Wildcards> loggers = loggers();
    private Tolerances tolerances = tolerances();
  }
}
