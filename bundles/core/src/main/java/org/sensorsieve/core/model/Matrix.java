package org.sensorsieve.core.model;

import java.util.Arrays;

/** An immutable dense matrix. */
public final class Matrix {
  public static final Matrix EMPTY = new Matrix(0, 0, new double[0]);

  private final int rows;
  private final int columns;
  private final double[] values;

  /** Copies the first {@code rows * columns} values, given row by row. */
  public Matrix(int rows, int columns, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.values = Arrays.copyOf(values, rows * columns);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public double get(int row, int column) {
    return values[row * columns + column];
  }

  /** A copy of one row. */
  public double[] row(int row) {
    return Arrays.copyOfRange(values, row * columns, (row + 1) * columns);
  }

  /** A copy of all values, row by row. */
  public double[] toArray() {
    return values.clone();
  }

  public Matrix transposed() {
    double[] result = new double[values.length];
    Arrays.setAll(result, i -> get(i % rows, i / rows));
    return new Matrix(columns, rows, result);
  }

  public Matrix times(Matrix right) {
    double[] result = new double[rows * right.columns];
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < columns; k++) {
        double factor = get(i, k);
        for (int j = 0; j < right.columns; j++) {
          result[i * right.columns + j] += factor * right.get(k, j);
        }
      }
    }
    return new Matrix(rows, right.columns, result);
  }
}
