package org.sensorsieve.lab.reproduce;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.AtomicFile;

/** Writes the tables as CSV files and as one HTML page that needs no other file. */
final class Report {
  static final String PAGE = "report.html";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>SensorSieve: the paper's experiments</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 72em; margin: 2em auto; padding: 0 1em }
      h2 { margin-top: 2em; border-top: 1px solid #ccc; padding-top: .7em }
      p { max-width: 50em }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { text-align: left; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #e4e4e4 }
      figure { margin: 1.2em 0; break-inside: avoid }
      figcaption span { margin-left: 1em; white-space: nowrap }
      .panels { display: grid; grid-template-columns: repeat(var(--across), minmax(0, 24em)); margin-top: .4em }
      text { font-size: 10.5px; fill: #444; text-anchor: middle }
      .title { font-weight: 600; fill: #222 }
      .left { text-anchor: end; dominant-baseline: middle }
      .grid { stroke: #e4e4e4 }
      @media (max-width: 40em) { .panels { grid-template-columns: 1fr } }
      </style></head><body>
      <h1>The paper's experiments</h1>
      <p>C. Lo, Y. Bai, M. Liu and J. P. Lynch, <i>Efficient Sensor Fault Detection Using Group
      Testing</i>, arXiv 1501.04152, as SensorSieve repeats it. The <b>paper</b> statistic filters
      each half of a pool and compares the states; the <b>calibrated</b> one is SensorSieve's
      default. Detection is the share of faulty sensors flagged, false alarms that of healthy ones.</p>
      """;

  private Report() {}

  /** The notes open the page, a paragraph each. */
  static void write(Path folder, List<String> notes, List<ResultTable> tables) throws IOException {
    StringBuilder page = new StringBuilder(HEAD);
    notes.forEach(note -> page.append("<p>").append(escape(note)).append("</p>\n"));
    page.append("<ol>");
    for (ResultTable table : tables) {
      page.append("<li><a href='#%s'>%s</a></li>".formatted(table.name, escape(table.title)));
    }
    page.append("</ol>\n");
    for (ResultTable table : tables) {
      save(folder.resolve(table.name + ".csv"), csv(table));
      page.append("<h2 id='%s'>%s</h2>".formatted(table.name, escape(table.title)));
      page.append(
          "<p>%s The numbers are in <code>%s.csv</code>.</p>"
              .formatted(escape(table.method), table.name));
      table.figures.forEach(figure -> page.append(Chart.html(table, figure)));
      if (table.figures.isEmpty()) {
        page.append("<table>").append(row("th", table.columns));
        table.rows.forEach(row -> page.append(row("td", cells(row))));
        page.append("</table>\n");
      }
    }
    save(folder.resolve(PAGE), page.append("</body></html>\n").toString());
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("'", "&#39;");
  }

  private static String row(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + escape(cell) + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }

  private static List<String> cells(ResultTable.Row row) {
    return row.cells().values().stream().map(ResultTable::text).toList();
  }

  private static String csv(ResultTable table) throws IOException {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(table.columns);
      table.rows.forEach(row -> csv.writeRecord(cells(row)));
    }
    return text.toString();
  }

  private static void save(Path file, String text) throws IOException {
    AtomicFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }
}
