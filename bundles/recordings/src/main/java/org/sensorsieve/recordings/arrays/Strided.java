package org.sensorsieve.recordings.arrays;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.sensorsieve.recordings.input.NumberType;

/** Numbers that lie at fixed distances in a stream of bytes, row after row. */
public record Strided(
    NumberType type, ByteOrder order, long offset, long rowBytes, long columnBytes) {
  private static final int PIECE = 1 << 16;

  /** Reads a block from a stream that is at its start. */
  public void read(InputStream in, ArrayFile.Block block, ArrayFile.Sink sink) throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(PIECE + type.bytes()).order(order).limit(0);
    long pieceStart = 0;
    for (long row = block.fromRow(); row < block.toRow(); row++) {
      for (long column = block.fromColumn(); column < block.toColumn(); column++) {
        long position = offset + row * rowBytes + column * columnBytes;
        long end = pieceStart + piece.limit();
        if (position + type.bytes() > end) {
          int kept = (int) Math.max(0, end - position);
          System.arraycopy(piece.array(), piece.limit() - kept, piece.array(), 0, kept);
          in.skipNBytes(Math.max(0, position - end));
          piece.limit(kept + in.readNBytes(piece.array(), kept, PIECE));
          pieceStart = position;
          if (piece.limit() < type.bytes()) {
            throw new EOFException();
          }
        }
        sink.put(row, column, type.get(piece, (int) (position - pieceStart)));
      }
    }
  }
}
