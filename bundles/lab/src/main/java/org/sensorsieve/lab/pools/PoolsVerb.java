package org.sensorsieve.lab.pools;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sieve pools}. */
@Command(
    name = "pools",
    sortOptions = false,
    description = "Counts the tests that a strategy needs against a simulated test that errs.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class PoolsVerb implements Verb {
  private static final int MOST_SENSORS = 10_000;
  private static final int MOST_FAULTY = 500;
  private static final int MOST_RUNS = 10_000;

  @Spec private CommandSpec spec;

  @Option(names = "--sensors", required = true, paramLabel = "N", description = "2 to 10000.")
  private int sensors;

  @Option(
      names = "--faulty",
      required = true,
      paramLabel = "D",
      description = "How many of them are faulty, up to 500.")
  private int faulty;

  @Option(
      names = "--error",
      required = true,
      paramLabel = "P",
      description = "The probability of a wrong outcome, 0 to 0.4.")
  private double error;

  @Option(
      names = "--strategy",
      required = true,
      paramLabel = "NAME",
      description = "cgt, bgt, kf-bgt, joint or hwang.")
  private String strategy;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A setting of the strategy. Otherwise its prior is D/N, or its bound D.")
  private Map<String, String> overrides = new HashMap<>();

  @Option(names = "--runs", paramLabel = "N", description = "Default: 40.")
  private int runs = 40;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  private long seed = 1;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    require("--sensors", sensors, 2, MOST_SENSORS);
    require("--faulty", faulty, 1, Math.min(sensors - 1, MOST_FAULTY));
    require("--runs", runs, 1, MOST_RUNS);
    if (!(error >= 0 && error <= 0.4)) {
      throw new InputException("--error must be a probability from 0 to 0.4, not " + error + ".");
    }
    Strategy chosen = Services.strategy(strategy);
    Campaign campaign = new Campaign(sensors, faulty, error, runs, seed);
    Map<String, String> settings = new TreeMap<>(campaign.settingsFor(strategy));
    settings.putAll(overrides);
    Campaign.Result result;
    try {
      result =
          campaign.run(chosen, settings, campaign.limit(), new Ticker(spec.commandLine().getErr()));
    } catch (IllegalArgumentException e) {
      Throwable cause = e.getCause() instanceof IllegalArgumentException inner ? inner : e;
      throw new InputException(String.valueOf(cause.getMessage()), e);
    }
    spec.commandLine().getOut().println(json ? json(campaign, result) : text(campaign, result));
    return 0;
  }

  private static void require(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s must be from %s to %s, not %s.".formatted(option, least, most, value));
    }
  }

  private String json(Campaign campaign, Campaign.Result result) {
    OptionalInt needed = result.testsNeeded();
    Campaign.Point last = result.curve().get(result.curve().size() - 1);
    JsonObject object = new JsonObject();
    object.addProperty("strategy", strategy);
    object.addProperty("sensors", sensors);
    object.addProperty("faulty", faulty);
    object.addProperty("error", error);
    object.addProperty("runs", runs);
    object.addProperty("seed", seed);
    object.addProperty("countingBound", campaign.countingBound());
    object.addProperty("testsNeeded", needed.isPresent() ? (Number) needed.getAsInt() : null);
    object.addProperty("meanTests", result.meanTests());
    object.addProperty("finalDetection", last.detection());
    object.addProperty("finalFalseFlags", last.falseFlags());
    return new GsonBuilder().serializeNulls().create().toJson(object);
  }

  private String text(Campaign campaign, Campaign.Result result) {
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "%s on %d sensors, %d faulty, error %s, %d runs",
            strategy, sensors, faulty, error, runs));
    lines.add("");
    lines.add(" Tests  Detected  False flags");
    List<Campaign.Point> curve = result.curve();
    int step = (curve.size() + 11) / 12;
    for (int at = 0; at < curve.size(); at++) {
      Campaign.Point point = curve.get(at);
      if (at % step == 0
          || at == curve.size() - 1
          || point.tests() == result.testsNeeded().orElse(-1)) {
        lines.add(
            format(
                "%6d  %7.1f%%  %11.2f",
                point.tests(), 100 * point.detection(), point.falseFlags()));
      }
    }
    lines.add("");
    double bound = campaign.countingBound();
    int needed = result.testsNeeded().orElse(-1);
    lines.add(
        needed < 0
            ? format("Never reached the goal; the counting bound is %.1f tests.", bound)
            : format(
                "Tests needed: %d, or %.2f times the counting bound of %.1f.",
                needed, needed / bound, bound));
    lines.add(
        format("The goal: 95%% detected, with at most %.2f false flags a run.", 0.05 * faulty));
    return String.join(System.lineSeparator(), lines);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
