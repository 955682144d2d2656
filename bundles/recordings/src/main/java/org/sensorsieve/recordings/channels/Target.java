package org.sensorsieve.recordings.channels;

import java.util.List;

/** Where some of a channel's samples go. */
public final class Target {
  private final List<Piece> pieces;
  private final double[] into;
  private int current;
  private boolean preview;

  /** So many samples from one on, and the place of that one. */
  record Piece(long sample, long count, long place) {
    long end() {
      return sample + count;
    }

    /** What of this lies in a block, placed from the block's start. */
    Piece within(long from, int length) {
      long skipped = Math.max(0, from - place);
      return new Piece(
          sample + skipped,
          Math.min(count, from + length - place) - skipped,
          place + skipped - from);
    }
  }

  /** The pieces are in order, and there is at least one. */
  Target(List<Piece> pieces, double[] into) {
    this.pieces = pieces;
    this.into = into;
  }

  /** For the first samples, as many as fit. */
  static Target first(long length, double[] into) {
    Target target = new Target(List.of(new Piece(0, Math.min(length, into.length), 0)), into);
    target.preview = true;
    return target;
  }

  /** Whether the samples only serve to tell what the channel is. */
  public boolean isPreview() {
    return preview;
  }

  public long from() {
    return pieces.get(0).sample();
  }

  /** The sample after the last that is wanted. */
  public long to() {
    return pieces.get(pieces.size() - 1).end();
  }

  /** Takes a sample, if it is wanted. Samples come in order, unless the channel has no pauses. */
  public void put(long sample, double value) {
    while (sample >= pieces.get(current).end() && current + 1 < pieces.size()) {
      current++;
    }
    Piece piece = pieces.get(current);
    if (sample >= piece.sample() && sample < piece.end()) {
      into[(int) (piece.place() + sample - piece.sample())] =
          Double.isFinite(value) ? value : Double.NaN;
    }
  }
}
