package org.sensorsieve.recordings.arrays;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.sensorsieve.recordings.input.Input;

/** An open file of named arrays. */
public interface ArrayFile extends Closeable {
  /** Arrays and attributes of a file; more are refused. */
  int MOST_VARIABLES = 100_000;

  /** Elements of an array of text, which is read whole. */
  int MOST_TEXTS = 1 << 20;

  /** Opens the file, as often as it is read. */
  @FunctionalInterface
  interface Opener {
    ArrayFile open() throws IOException;
  }

  /** Hears one element. */
  @FunctionalInterface
  interface Sink {
    void put(long row, long column, double value);
  }

  /** Rows and columns, each from one up to but without another. */
  record Block(long fromRow, long toRow, long fromColumn, long toColumn) {
    public Block transposed() {
      return new Block(fromColumn, toColumn, fromRow, toRow);
    }
  }

  List<NamedArray> variables();

  /** Gives a sink the numbers of a block. Those that were never written are left out. */
  void read(NamedArray variable, Block block, Sink sink) throws IOException;

  List<String> texts(NamedArray variable) throws IOException;

  static void checkCount(Input input, int variables) {
    if (variables > MOST_VARIABLES) {
      throw input.error(
          "It has more than 100,000 arrays and attributes, which is the limit. Split it.");
    }
  }
}
