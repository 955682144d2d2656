package org.sensorsieve.lab.evaluate;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Cells;

/**
 * The result of {@code sieve evaluate}, as a table or as JSON.
 *
 * @param samples in a run's window
 * @param budget the most tests for each zone and window
 */
record EvaluationReport(
    String strategy,
    int sensors,
    int samples,
    int budget,
    Map<FaultKind, Score> scores,
    Evaluation.CleanHalf clean) {
  private static final String ROW = "%-10s %-21s %-21s %-10s %-9s %s%n";

  void printTable(PrintWriter out) {
    int runs = scores.values().iterator().next().runs();
    out.printf(
        Locale.ROOT,
        "Strategy %s, %d sensors. For each fault, %d runs with 0, 1 or 2 faulty sensors on one window of %d samples.%n%n",
        strategy,
        sensors,
        runs,
        samples);
    out.printf(ROW, "Fault", "Detection %", "False alarms %", "Tests", "Kind", "Virtual sensor's");
    out.printf(
        ROW, "", "(95% interval)", "(95% interval)", "mean/most", "right %", "error, % of sigma");
    scores.forEach(
        (kind, score) ->
            out.printf(
                ROW,
                kind.label(),
                interval(score.detection(), 1),
                interval(score.falseAlarms(), 2),
                String.format(Locale.ROOT, "%.1f/%d", score.meanTests(), score.mostTests()),
                percent(score.kindRight().share(), 0),
                percent(score.estimateError(), 1)));
    out.println();
    scores.forEach((kind, score) -> printNotes(kind, score, out));
    out.printf(
        Locale.ROOT,
        "Clean half, %d windows with the ordinary hold: %s.%n",
        clean.windows(),
        clean.flagged().isEmpty()
            ? "no flag"
            : "flagged " + Cells.printable(String.join(", ", clean.flagged())));
    if (clean.misfits() > 0 || clean.unknown().count() > 0) {
      out.printf(
          Locale.ROOT,
          "  The model did not fit in %d of them, and %s%% of the verdicts were unknown.%n",
          clean.misfits(),
          percent(clean.unknown().share(), 1));
    }
    out.println(
        "The runs share their healthy data, so the intervals hold for this recording alone.");
  }

  private static void printNotes(FaultKind kind, Score score, PrintWriter out) {
    List<String> notes = new ArrayList<>();
    if (!score.missed().isEmpty()) {
      notes.add("missed " + commonest(score.missed()));
    }
    if (!score.blamed().isEmpty()) {
      notes.add("wrongly flagged " + commonest(score.blamed()));
    }
    if (score.misfits() > 0) {
      notes.add("the model did not fit in " + score.misfits() + " runs");
    }
    if (score.unknown().count() > 0) {
      notes.add(percent(score.unknown().share(), 1) + "% of the verdicts unknown");
    }
    long without = score.estimated().total() - score.estimated().count();
    if (without > 0) {
      notes.add(without + " faults without a virtual sensor");
    }
    if (!notes.isEmpty()) {
      out.println(kind.label() + ": " + String.join("; ", notes) + ".");
    }
  }

  static String commonest(Map<String, Integer> counts) {
    int shown = 5;
    return counts.entrySet().stream()
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .limit(shown)
            .map(entry -> Cells.printable(entry.getKey()) + " (" + entry.getValue() + ")")
            .collect(Collectors.joining(", "))
        + (counts.size() > shown ? " and " + (counts.size() - shown) + " more" : "");
  }

  void printJson(PrintWriter out) {
    Gson gson = new GsonBuilder().serializeNulls().create();
    JsonArray faults = new JsonArray();
    scores.forEach(
        (kind, score) -> {
          JsonObject fault = new JsonObject();
          fault.addProperty("kind", kind.label());
          fault.addProperty("runs", score.runs());
          fault.add("detection", json(score.detection()));
          fault.add("falseAlarms", json(score.falseAlarms()));
          fault.add("kindRight", json(score.kindRight()));
          fault.add("unknown", json(score.unknown()));
          fault.addProperty("misfits", score.misfits());
          fault.addProperty("meanTests", score.meanTests());
          fault.addProperty("mostTests", score.mostTests());
          fault.add("estimated", json(score.estimated()));
          fault.addProperty("estimateError", finite(score.estimateError()));
          fault.add("missed", gson.toJsonTree(score.missed()));
          fault.add("blamed", gson.toJsonTree(score.blamed()));
          fault.add("named", gson.toJsonTree(score.named()));
          faults.add(fault);
        });
    JsonObject half = new JsonObject();
    half.addProperty("windows", clean.windows());
    half.add("flagged", gson.toJsonTree(clean.flagged()));
    half.addProperty("misfits", clean.misfits());
    half.add("unknown", json(clean.unknown()));
    JsonObject all = new JsonObject();
    all.addProperty("strategy", strategy);
    all.addProperty("sensors", sensors);
    all.addProperty("samples", samples);
    all.addProperty("tests", budget);
    all.add("faults", faults);
    all.add("clean", half);
    out.println(gson.toJson(all));
  }

  static JsonObject json(Rate rate) {
    JsonObject object = new JsonObject();
    object.addProperty("count", rate.count());
    object.addProperty("total", rate.total());
    object.addProperty("rate", finite(rate.share()));
    object.addProperty("low", finite(rate.low()));
    object.addProperty("high", finite(rate.high()));
    return object;
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static String interval(Rate rate, int decimals) {
    return rate.total() == 0
        ? "-"
        : "%s (%s-%s)"
            .formatted(
                percent(rate.share(), decimals),
                percent(rate.low(), decimals),
                percent(rate.high(), decimals));
  }

  private static String percent(double share, int decimals) {
    return Double.isFinite(share)
        ? String.format(Locale.ROOT, "%." + decimals + "f", 100 * share)
        : "-";
  }
}
