package org.sensorsieve.hmi.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.hmi.view.Assets;
import org.sensorsieve.hmi.view.JournalView;
import org.sensorsieve.hmi.view.Json;
import org.sensorsieve.hmi.view.ModelView;
import org.sensorsieve.hmi.view.SensorView;
import org.sensorsieve.hmi.view.StatusView;
import org.sensorsieve.hmi.view.StructureView;

/**
 * Writes the operator page with its data and its modules inside, so that it opens from a disk or a
 * mail. The modules are the very ones that the live page loads.
 */
@Component
public final class HtmlReport implements ReportWriter {
  /** Signals are kept for this many sensors, the worst first, to bound the size of the file. */
  static final int MOST_SIGNALS = 100;

  private static final String ENTRY = "report.js";
  private static final Pattern IMPORT = Pattern.compile("from \"\\./([a-z.-]+)\"");
  private static final List<Status> WORST_FIRST =
      List.of(Status.FAULTY, Status.SUSPECT, Status.UNKNOWN, Status.OK);
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
      base-uri 'none'; style-src 'sha256-%s'; script-src data: 'sha256-%s'">
      <title>SensorSieve report</title>
      <link rel="icon" href="%s">
      <style>%s</style>
      <script type="importmap">%s</script>
      <script type="application/json" id="data">%s</script>
      <script type="module" src="%s"></script>
      </head>
      <body><div id="app"></div><noscript>This report needs JavaScript.</noscript></body>
      </html>
      """;

  @Override
  public void write(Report report, Path file) throws IOException {
    List<SensorDetail> details = report.details();
    Map<String, Assurance> assurances = new HashMap<>();
    details.forEach(
        each ->
            each.assurance().ifPresent(known -> assurances.put(each.verdict().sensor(), known)));
    JsonObject data = Json.object("status", StatusView.of(report, assurances));
    data.add("clock", TimelineView.clock(report.zone(), report.timeline()));
    data.addProperty("mostSignals", MOST_SIGNALS);
    data.add(
        "details",
        Json.array(
            trimmed(details), each -> SensorView.of(each, each.verdict(), report.slowSigmas())));
    data.add(
        "journal",
        JournalView.of(
            report.journal().stream()
                .sorted(Comparator.comparingLong(JournalRecord::sequence).reversed())
                .toList()));
    data.add("model", ModelView.of(Optional.of(report.model()), report.slowSigmas(), List.of()));
    List<Integer> zones = StructureView.zones(report.structure());
    data.add(
        "structures",
        Json.array(
            zones.isEmpty() ? List.of(0) : zones,
            zone -> StructureView.of(report.structure(), zone)));
    data.add("history", TimelineView.of(report.timeline(), details));
    data.add("notes", Json.texts(report.notes()));

    JsonObject modules = new JsonObject();
    embed(ENTRY, modules);
    String entry = modules.remove(ENTRY).getAsString();
    String importMap = Json.object("imports", modules).toString();
    // Browsers hash inline text after turning its line ends into line feeds.
    String style = (Assets.text("page.css") + Assets.text("views.css")).replace("\r\n", "\n");
    String page =
        PAGE.formatted(
            Assets.digest(style.getBytes(UTF_8)),
            Assets.digest(importMap.getBytes(UTF_8)),
            dataUrl("image/svg+xml", Assets.text("icon.svg")),
            style,
            importMap,
            data.toString().replace("<", "\\u003c"),
            entry);
    AtomicFile.write(file, out -> out.write(page.getBytes(UTF_8)));
  }

  private static List<SensorDetail> trimmed(List<SensorDetail> details) {
    List<SensorDetail> sorted = new ArrayList<>(details);
    sorted.sort(Comparator.comparingInt(d -> WORST_FIRST.indexOf(d.verdict().status())));
    for (int i = MOST_SIGNALS; i < sorted.size(); i++) {
      SensorDetail full = sorted.get(i);
      sorted.set(
          i,
          new SensorDetail(
              full.verdict(),
              Optional.empty(),
              Optional.empty(),
              full.history(),
              full.pools(),
              full.assurance(),
              CalibrationHistory.NONE));
    }
    return sorted;
  }

  /** Adds a module and all it imports. A data URL has no folder, so imports go by bare name. */
  private static void embed(String name, JsonObject modules) {
    if (modules.has(name)) {
      return;
    }
    Matcher imports = IMPORT.matcher(Assets.text(name));
    modules.addProperty(name, dataUrl("text/javascript", imports.replaceAll("from \"$1\"")));
    imports.reset().results().map(found -> found.group(1)).forEach(next -> embed(next, modules));
  }

  private static String dataUrl(String type, String text) {
    return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
