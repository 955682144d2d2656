package org.sensorsieve.benchmarks;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;

/** Reads a CSV file with FastCSV, parses every number, and does nothing else. */
public final class CsvPeer {
  private CsvPeer() {}

  public static void main(String[] arguments) throws IOException {
    double sum = 0;
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(Path.of(arguments[0]))) {
      for (CsvRecord row : csv) {
        for (int i = 0; row.getStartingLineNumber() > 1 && i < row.getFieldCount(); i++) {
          sum += Double.parseDouble(row.getField(i));
        }
      }
    }
    System.out.println(sum);
  }
}
