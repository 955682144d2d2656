package org.sensorsieve.kalman;

import java.util.Optional;

/**
 * One of a channel's highest swings in a window, with a template of what would be missing from it
 * if the sensor were compressed: its excess over a knee, scaled to peak at its height.
 */
final class Crest {
  /** The knee, as a share of the crest. A compressed sensor's crests are flat, so it lies high. */
  private static final double KNEE = 0.9;

  /** The frame that sees it best. */
  final int frame;

  /** Over the channel's scale. */
  final double height;

  private final double[] channel;
  private final Framing framing;
  private final int frames;
  private final int at;

  /** Its half-cycle. */
  private final int from;

  private final int to;

  private Crest(double[] channel, Framing framing, int frames, int at) {
    this.channel = channel;
    this.framing = framing;
    this.frames = frames;
    this.at = at;
    height = Math.abs(channel[at]);
    int first = at;
    int last = at;
    while (first > 0 && channel[first - 1] * channel[at] > 0) {
      first--;
    }
    while (last < channel.length && channel[last] * channel[at] > 0) {
      last++;
    }
    from = first;
    to = last;
    double place =
        (at - framing.bins) * (frames - 1.0) / Math.max(1, channel.length - framing.length);
    frame = (int) Math.max(0, Math.min(frames - 1, Math.round(place)));
  }

  /** The highest of a centred channel, which is cut into so many frames. */
  static Optional<Crest> highest(double[] channel, Framing framing, int frames) {
    return outside(channel, framing, frames, 0, 0);
  }

  /** The highest that has a change of sign between it and this one. */
  Optional<Crest> next() {
    return outside(channel, framing, frames, from, to);
  }

  /** The spectrum of the template in a frame, as its one channel. */
  Frame template(int in) {
    int start = Framing.start(in, frames, channel.length - framing.length);
    double[] template = new double[framing.length];
    for (int t = Math.max(from, start); t < Math.min(to, start + framing.length); t++) {
      template[t - start] = channel[at] * Math.max(0, channel[t] / channel[at] - KNEE) / (1 - KNEE);
    }
    return framing.frames(new double[][] {template}).get(0);
  }

  private static Optional<Crest> outside(
      double[] channel, Framing framing, int frames, int from, int to) {
    // The taper hides the ends of a window.
    int edge = framing.length / 16;
    int at = -1;
    double highest = 0;
    for (int t = edge; t < channel.length - edge; t++) {
      if (Math.abs(channel[t]) > highest && (t < from || t >= to)) {
        highest = Math.abs(channel[t]);
        at = t;
      }
    }
    return at < 0 ? Optional.empty() : Optional.of(new Crest(channel, framing, frames, at));
  }
}
