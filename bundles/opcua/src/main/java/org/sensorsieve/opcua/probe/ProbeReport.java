package org.sensorsieve.opcua.probe;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.TextTable;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.opcua.client.Inventory;
import org.sensorsieve.opcua.client.ServerSurvey;
import org.sensorsieve.opcua.clock.TagClock;

/** Prints what a probe has found. Whatever the server has named is printed as plain text. */
final class ProbeReport {
  /** The other folders that are named when none was given. */
  private static final int MOST_FOLDERS = 8;

  private final PrintWriter out;

  ProbeReport(PrintWriter out) {
    this.out = out;
  }

  void line(String text) {
    out.println(Cells.printable(text));
    out.flush();
  }

  void folders(List<Inventory.Selection> selections) {
    TextTable table = new TextTable("Folder", "Pattern", "Numeric tags");
    selections.stream()
        .limit(MOST_FOLDERS)
        .forEach(one -> table.add(one.folder(), one.pattern(), Integer.toString(one.tags())));
    out.println();
    table.print(out);
    line("The first looks most like sensors. Give FOLDER to probe another.");
    out.println();
  }

  void tags(Inventory inventory, ServerSurvey.Outcome outcome, ProbeFindings assessment) {
    TextTable table =
        new TextTable(
            "Tag", "Type", "Rate", "Timestamps", "Quality", "Use", "Nature", "Unit", "History");
    TextTable others = new TextTable("Not read", "Type", "Reason");
    int listened = 0;
    for (Inventory.Variable variable : inventory.variables()) {
      String reason = assessment.leftOut().get(variable.name());
      ServerSurvey.Use use = outcome.uses().get(variable.name());
      if (use == null || use.sensors().isEmpty()) {
        others.add(variable.name(), variable.type(), String.valueOf(reason));
        continue;
      }
      listened++;
      Signal signal = assessment.signal(use.sensors().get(0));
      table.add(
          variable.name(),
          variable.type(),
          rate(signal),
          signal.heard() ? use.clock().map(clock -> timestamps(clock, signal)).orElse("-") : "-",
          quality(signal),
          role(use.sensors(), signal),
          signal.nature().map(Nature::words).orElse("-"),
          signal.unit().isEmpty() ? "-" : signal.unit(),
          history(use, signal));
    }
    inventory
        .withheld()
        .forEach((folder, status) -> others.add(folder + "/", "folder", "not browsed: " + status));
    out.println();
    table.print(out);
    if (listened < inventory.variables().size() || !inventory.withheld().isEmpty()) {
      out.println();
      others.print(out);
    }
    if (!inventory.whole()) {
      line("The folder holds more than can be listed; probe a smaller one to see the rest.");
    }
  }

  private static String rate(Signal signal) {
    double pace = ProbeFindings.pace(signal);
    if (Double.isNaN(pace)) {
      return "-";
    }
    return (pace >= 1 ? Cells.number(pace, 4) + " Hz" : "every " + Durations.inWords(1 / pace))
        + (signal.cadence().filter(Cadence::onChange).isPresent() ? ", on change" : "");
  }

  private static String history(ServerSurvey.Use use, Signal signal) {
    return signal.history() > 0
        ? Durations.inWords(signal.history())
        : use.history() ? "none read" : "none";
  }

  private static String timestamps(TagClock.Finding clock, Signal signal) {
    return clock.clock().name().toLowerCase(Locale.ROOT)
        + (clock.coarse() ? ", coarse" : "")
        + (signal.regular() ? "" : ", uneven");
  }

  private static String quality(Signal signal) {
    Matcher status = Pattern.compile("(Bad|Uncertain)\\w*").matcher(signal.quality());
    if (status.find()) {
      return status.group();
    }
    return signal.quality().isEmpty() ? "Good" : "no number";
  }

  private static String role(List<String> sensors, Signal signal) {
    if (sensors.size() > 1) {
      return "sensors " + sensors.get(0) + " to " + sensors.get(sensors.size() - 1);
    }
    String blocks = signal.blockLength() > 1 ? ", in blocks of " + signal.blockLength() : "";
    boolean sensor =
        signal.nature().filter(nature -> !nature.sensor() && nature != Nature.CONSTANT).isEmpty();
    return sensor ? "sensor " + sensors.get(0) + blocks : "never flagged";
  }

  void problems(List<String> problems) {
    out.println();
    line(problems.isEmpty() ? "Nothing was seen that would go wrong." : "To put right:");
    problems.forEach(problem -> line("- " + problem));
  }

  void configuration(Map<String, String> keys) {
    out.println();
    line("# Save as org.sensorsieve.monitor-NAME.cfg in the configuration folder.");
    keys.forEach(
        (key, value) -> line(escaped(key).replaceAll("[ :=]", "\\\\$0") + " = " + escaped(value)));
  }

  /** As a properties file has it, in whichever encoding it is saved. */
  private static String escaped(String text) {
    return text.replace("\\", "\\\\")
        .chars()
        .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : "\\u%04x".formatted(c))
        .collect(Collectors.joining());
  }
}
