package org.sensorsieve.recordings.table;

import java.util.List;
import java.util.Set;

/** The tables whose headers follow a maker's rules. */
public enum Dialect {
  PLAIN,
  TOA5,
  LVM,
  CATMAN;

  private static final Set<String> SEGMENT_KEYS =
      Set.of(
          "Channels",
          "Samples",
          "Date",
          "Time",
          "Y_Unit_Label",
          "Y_Dimension",
          "X_Unit_Label",
          "X_Dimension",
          "X0",
          "Delta_X",
          "X_Value",
          "Notes",
          "***End_of_Header***",
          "Test_Name",
          "Test_Number",
          "Test_Series",
          "UUT_Name",
          "UUT_M/N",
          "UUT_S/N");

  /** Whether a row that starts so belongs to the header of a segment, among the data. */
  public boolean isSegmentKey(String cell) {
    return this == LVM && SEGMENT_KEYS.contains(cell);
  }

  static Dialect of(List<Line> lines) {
    for (Line line : lines.subList(0, Math.min(5, lines.size()))) {
      String first = line.cell(0);
      if (first.equals("TOA5")) {
        return TOA5;
      }
      if (first.startsWith("LabVIEW Measurement")) {
        return LVM;
      }
      if (first.startsWith("HBM_CATMAN_DATAFILE")) {
        return CATMAN;
      }
    }
    return PLAIN;
  }

  /** The index of the row of names, or -1 where it must be found by its looks. */
  int namesRow(List<Line> lines) {
    for (int i = 0; i < lines.size() && this != PLAIN; i++) {
      String first = lines.get(i).cell(0);
      if (this == LVM && first.equals("X_Value")) {
        return i;
      }
      if ((this == TOA5 && first.equals("TOA5"))
          || (this == CATMAN && first.startsWith("MAXLINES"))) {
        return i + 1 < lines.size() ? i + 1 : -1;
      }
    }
    return -1;
  }
}
