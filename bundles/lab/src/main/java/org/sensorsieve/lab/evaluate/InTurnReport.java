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
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.lab.fault.SizedFault;

/**
 * The result of {@code sieve evaluate} with each sensor faulty in turn, as a table or as JSON.
 *
 * @param within the delays, in seconds, for which the found faults are counted
 */
record InTurnReport(
    String strategy,
    int sensors,
    ModelKind kind,
    double rate,
    List<Double> within,
    Map<SizedFault, Turns> faults,
    List<Turn> untouched) {
  private static final String ROW = "%-18s %-11s %-16s %-12s %s%n";

  void printTable(PrintWriter out) {
    boolean slow = kind == ModelKind.SLOW;
    double scale = slow ? rate : 1;
    if (!faults.isEmpty()) {
      out.printf(
          Locale.ROOT,
          "Strategy %s, %d sensors, each made faulty in turn, with the ordinary windows and hold.%n%n",
          strategy,
          sensors);
      out.printf(
          ROW, "Fault", "Flagged", slow ? "Delay in rows" : "Delay in s", "False flags", "Named");
      out.printf(ROW, "", "", "median/longest", "", "as");
      faults.forEach(
          (fault, turns) ->
              out.printf(
                  ROW,
                  fault.label(),
                  of(turns.found()),
                  turns.found().count() == 0
                      ? "-"
                      : Math.round(scale * turns.medianDelay())
                          + "/"
                          + Math.round(scale * turns.longestDelay()),
                  turns.falseFlags(),
                  EvaluationReport.commonest(turns.named())));
      out.println();
      faults.forEach((fault, turns) -> printNotes(fault, turns, out));
    }
    for (Turn turn : untouched) {
      List<String> notes = new ArrayList<>();
      notes.add(
          turn.falseFlags().isEmpty()
              ? "no flag"
              : "flagged " + String.join(", ", turn.falseFlags()));
      if (turn.misfits() > 0) {
        notes.add("the model did not fit in " + turn.misfits());
      }
      if (turn.unknown().count() > 0) {
        notes.add(of(turn.unknown()) + " verdicts unknown");
      }
      if (turn.healthyIntervals().total() > 0) {
        notes.add(of(turn.healthyIntervals()) + " intervals of gain and lag hold the truth");
      }
      out.println(
          Cells.printable(
              "Untouched "
                  + turn.data()
                  + ", "
                  + turn.windows()
                  + " windows: "
                  + String.join("; ", notes)
                  + "."));
    }
  }

  private void printNotes(SizedFault fault, Turns turns, PrintWriter out) {
    List<String> notes = new ArrayList<>();
    if (!within.isEmpty()) {
      notes.add(
          within.stream()
              .map(
                  limit ->
                      turns.foundWithin(limit).count() + " within " + Cells.number(limit, 9) + " s")
              .collect(Collectors.joining(", ", "flagged ", "")));
    }
    if (turns.falseFlags() > 0) {
      notes.add("flagged alone in " + of(turns.foundAlone()));
    }
    if (!turns.missed().isEmpty()) {
      notes.add("not flagged in " + EvaluationReport.commonest(turns.missed()));
    }
    if (!turns.blamed().isEmpty()) {
      notes.add("wrongly flagged " + EvaluationReport.commonest(turns.blamed()));
    }
    if (turns.misfits() > 0) {
      notes.add("the model did not fit in " + turns.misfits() + " turns");
    }
    if (Double.isFinite(turns.largestGainError())) {
      notes.add("gain estimated within " + Cells.number(turns.largestGainError(), 2));
    }
    if (turns.faultyIntervals().total() > 0) {
      notes.add(
          "the intervals hold the truth in "
              + of(turns.faultyIntervals())
              + " faulty and "
              + of(turns.healthyIntervals())
              + " healthy cases");
    }
    if (!notes.isEmpty()) {
      out.println(fault.label() + ": " + String.join("; ", notes) + ".");
    }
  }

  void printJson(PrintWriter out) {
    Gson gson = new GsonBuilder().serializeNulls().create();
    JsonArray injected = new JsonArray();
    faults.forEach((fault, turns) -> injected.add(json(fault, turns, gson)));
    JsonArray clean = new JsonArray();
    for (Turn turn : untouched) {
      JsonObject json = json(turn, gson);
      json.addProperty("windows", turn.windows());
      json.add("unknown", EvaluationReport.json(turn.unknown()));
      json.add("healthyIntervals", EvaluationReport.json(turn.healthyIntervals()));
      clean.add(json);
    }
    JsonObject all = new JsonObject();
    all.addProperty("strategy", strategy);
    all.addProperty("sensors", sensors);
    all.addProperty("modelKind", kind.label());
    all.add("faults", injected);
    all.add("untouched", clean);
    out.println(gson.toJson(all));
  }

  private JsonObject json(SizedFault fault, Turns turns, Gson gson) {
    JsonObject json = new JsonObject();
    json.addProperty("fault", fault.label());
    json.addProperty("kind", fault.kind().label());
    json.add("detection", EvaluationReport.json(turns.found()));
    json.add("alone", EvaluationReport.json(turns.foundAlone()));
    JsonObject counts = new JsonObject();
    within.forEach(
        limit -> counts.addProperty(Cells.number(limit, 9), turns.foundWithin(limit).count()));
    json.add("within", counts);
    json.addProperty("medianDelay", EvaluationReport.finite(turns.medianDelay()));
    json.addProperty("longestDelay", EvaluationReport.finite(turns.longestDelay()));
    json.addProperty("medianDelayRows", EvaluationReport.finite(rate * turns.medianDelay()));
    json.addProperty("longestDelayRows", EvaluationReport.finite(rate * turns.longestDelay()));
    json.addProperty("falseFlags", turns.falseFlags());
    json.addProperty("misfits", turns.misfits());
    json.add("missed", gson.toJsonTree(turns.missed()));
    json.add("blamed", gson.toJsonTree(turns.blamed()));
    json.add("named", gson.toJsonTree(turns.named()));
    json.addProperty("largestGainError", EvaluationReport.finite(turns.largestGainError()));
    json.add("faultyIntervals", EvaluationReport.json(turns.faultyIntervals()));
    json.add("healthyIntervals", EvaluationReport.json(turns.healthyIntervals()));
    JsonArray each = new JsonArray();
    turns.turns().forEach(turn -> each.add(json(turn, gson)));
    json.add("turns", each);
    return json;
  }

  private static JsonObject json(Turn turn, Gson gson) {
    JsonObject json = new JsonObject();
    json.addProperty("data", turn.data());
    turn.faulty()
        .ifPresent(
            faulty -> {
              json.addProperty("sensor", faulty.sensor());
              json.addProperty("delay", EvaluationReport.finite(faulty.delay().orElse(Double.NaN)));
              json.addProperty("named", faulty.named().map(FaultKind::label).orElse(null));
              json.addProperty(
                  "gainError", EvaluationReport.finite(faulty.gainError().orElse(Double.NaN)));
            });
    json.add("falseFlags", gson.toJsonTree(turn.falseFlags()));
    json.addProperty("misfits", turn.misfits());
    return json;
  }

  private static String of(Rate rate) {
    return rate.count() + " of " + rate.total();
  }
}
