package org.sensorsieve.hmi.view;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.sensorsieve.core.control.JournalEntry;

/** The journal for a spreadsheet. */
public final class JournalCsv {
  /** Without it, Excel reads UTF-8 in the system's code page. */
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@＝＋－＠]");

  private JournalCsv() {}

  public static String of(List<JournalEntry> entries) {
    StringWriter text = new StringWriter().append(BYTE_ORDER_MARK);
    try (CsvWriter csv = CsvWriter.builder().quoteStrategy(QuoteStrategies.ALWAYS).build(text)) {
      csv.writeRecord("sequence", "time", "sensor", "event", "user", "detail");
      for (JournalEntry entry : entries) {
        csv.writeRecord(
            Long.toString(entry.sequence()),
            entry.time().toString(),
            inert(entry.sensor()),
            inert(entry.event()),
            inert(entry.user()),
            inert(entry.detail()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** An apostrophe keeps a spreadsheet from running the text as a formula. */
  private static String inert(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }
}
