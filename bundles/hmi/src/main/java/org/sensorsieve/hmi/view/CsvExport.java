package org.sensorsieve.hmi.view;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.sensorsieve.core.control.CalibrationTable;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.Cells;

/** The tables for a spreadsheet. */
public final class CsvExport {
  /** Without it, Excel reads UTF-8 in the system's code page. */
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private CsvExport() {}

  public static String journal(List<JournalRecord> entries) {
    return of(
        Stream.concat(
            Stream.of(List.of("sequence", "time", "sensor", "event", "user", "detail")),
            entries.stream().map(CsvExport::cells)));
  }

  public static String calibration(MonitorControl monitor) {
    return of(CalibrationTable.rows(monitor).stream());
  }

  private static List<String> cells(JournalRecord entry) {
    return List.of(
        Long.toString(entry.sequence()),
        entry.time().toString(),
        Cells.inert(entry.sensor()),
        Cells.inert(entry.event()),
        Cells.inert(entry.user()),
        Cells.inert(entry.detail()));
  }

  private static String of(Stream<List<String>> rows) {
    StringWriter text = new StringWriter().append(BYTE_ORDER_MARK);
    try (CsvWriter csv = CsvWriter.builder().quoteStrategy(QuoteStrategies.ALWAYS).build(text)) {
      rows.forEachOrdered(csv::writeRecord);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
