package org.sensorsieve.recordings.table;

import java.util.List;

/** A row of a table that is kept, with its line number. */
public record Line(long number, List<String> cells) implements RowCells {
  @Override
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }
}
