package org.sensorsieve.recordings.channels;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.time.RowGrid;
import org.sensorsieve.recordings.time.SampleBeat;

/** Where one channel's samples lie on a sensor's grid. */
record Placement(int channel, List<Target.Piece> pieces) {
  /** Seconds by which a computer's clock may stamp a stretch too early. More is an overlap. */
  private static final double EARLIEST = 0.25;

  private static final double HALF_STEP = 0.6;

  /** All samples in a row, from a place on. */
  static Placement unbroken(int channel, long length, long place) {
    return new Placement(channel, List.of(new Target.Piece(0, length, place)));
  }

  /**
   * Each stretch at its time. Stamps that come early show how late one may come without a pause.
   */
  static Placement of(Input input, int index, Channel channel, double origin, double rate) {
    List<Channel.Stretch> stretches = channel.stretches();
    double[] late = new double[stretches.size()];
    double jitter = 0;
    for (int k = 1; k < late.length; k++) {
      late[k] =
          (stretches.get(k).start() - stretches.get(k - 1).start()) * channel.rate()
              - (stretches.get(k).sample() - stretches.get(k - 1).sample());
      if (-late[k] > Math.max(1, EARLIEST * channel.rate())) {
        throw input.error(
            stretches.get(k).sample() + 1,
            "The time of "
                + Input.quote(channel.path())
                + " goes back by "
                + SampleBeat.plain(-late[k] / channel.rate())
                + " s. Split the file here, or "
                + RowGrid.DO_WITHOUT);
      }
      jitter = Math.max(jitter, -late[k]);
    }
    if (jitter > 1) {
      input.warn(
          "Some of its segments are stamped a little before the one above ends. They are taken to follow it.");
    }
    List<Target.Piece> pieces = new ArrayList<>();
    long place = Math.round((channel.start() - origin) * rate);
    for (int k = 0; k < late.length; k++) {
      long sample = stretches.get(k).sample();
      if (late[k] > Math.max(HALF_STEP, 2 * jitter)) {
        double pause = late[k] / channel.rate();
        input.warn(
            "gap",
            sample + 1,
            () ->
                "It pauses for "
                    + SampleBeat.plain(pause)
                    + " s. This gap and any later ones count as missing samples.");
        place += Math.round(Math.min(late[k], SizeLimits.BYTES));
      }
      long count =
          (k + 1 < late.length ? stretches.get(k + 1).sample() : channel.length()) - sample;
      pieces.add(new Target.Piece(sample, count, place));
      place += count;
    }
    return new Placement(index, pieces);
  }

  long end() {
    Target.Piece last = pieces.get(pieces.size() - 1);
    return last.place() + last.count();
  }

  /** The target for what of the channel lies in a block, if anything does. */
  Optional<Target> target(long from, double[] block) {
    List<Target.Piece> within =
        pieces.stream()
            .map(piece -> piece.within(from, block.length))
            .filter(piece -> piece.count() > 0)
            .toList();
    return within.isEmpty() ? Optional.empty() : Optional.of(new Target(within, block));
  }
}
