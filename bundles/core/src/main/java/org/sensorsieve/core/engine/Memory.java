package org.sensorsieve.core.engine;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All that a pipeline carries from one window to the next, ready to be stored. The bytes begin with
 * their own format version, and name their sensors and their model. Those of a large network are a
 * sixth of its heap, so they are made and written in pieces.
 */
public final class Memory {
  private final List<byte[]> pieces;

  /** Copies the bytes. */
  public Memory(byte[] bytes) {
    pieces = List.of(bytes.clone());
  }

  private Memory(List<byte[]> pieces) {
    this.pieces = List.copyOf(pieces);
  }

  /** Takes the bytes of a memory as they are written. */
  public static final class Builder extends OutputStream {
    private static final int PIECE = 1 << 16;

    private final List<byte[]> pieces = new ArrayList<>();
    private final ByteArrayOutputStream open = new ByteArrayOutputStream();

    @Override
    public void write(int value) {
      open.write(value);
      cut(PIECE);
    }

    @Override
    public void write(byte[] bytes, int from, int count) {
      open.write(bytes, from, count);
      cut(PIECE);
    }

    public Memory build() {
      cut(0);
      return new Memory(pieces);
    }

    private void cut(int least) {
      if (open.size() >= least) {
        pieces.add(open.toByteArray());
        open.reset();
      }
    }
  }

  public void writeTo(OutputStream out) throws IOException {
    for (byte[] piece : pieces) {
      out.write(piece.clone());
    }
  }

  /** A copy. */
  public byte[] bytes() {
    ByteBuffer all = ByteBuffer.allocate(pieces.stream().mapToInt(piece -> piece.length).sum());
    pieces.forEach(all::put);
    return all.array();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Memory memory && Arrays.equals(bytes(), memory.bytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes());
  }
}
