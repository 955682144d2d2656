package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Zone;

/**
 * What calibrating any pool of a zone needs: the spectra of its systems, and its held-out data in
 * blocks of a few frames.
 *
 * @param blocks each with the fold that never saw it
 */
record Reference(Hermitian spectrum, List<Hermitian> foldSpectra, List<Block> blocks) {
  private static final int FRAMES_IN_BLOCK = 4;

  record Block(int fold, List<Frame> frames) {}

  static Reference of(Zone zone, Framing framing) {
    int[] all = IntStream.range(0, zone.sensors().size()).toArray();
    List<Hermitian> spectra =
        zone.folds().stream().map(fold -> ModelSpectrum.of(fold.system(), framing)).toList();
    List<Block> blocks = new ArrayList<>();
    for (int k = 0; k < spectra.size(); k++) {
      Hermitian spectrum = spectra.get(k);
      Lazy<GapFiller> filler =
          new Lazy<>(() -> new GapFiller(new PoolSmoother(spectrum, all, framing)));
      for (Window stretch : zone.folds().get(k).heldOut()) {
        Parallel.checkInterrupt();
        List<Frame> frames =
            framing.frames(KalmanObservation.centred(stretch, s -> 1)).stream()
                .filter(GapFiller::canFill)
                .map(frame -> frame.missing() == 0 ? frame : filler.get().fill(frame))
                .toList();
        int count =
            Math.max(
                Math.min(1, frames.size()), Math.round((float) frames.size() / FRAMES_IN_BLOCK));
        for (int b = 0; b < count; b++) {
          blocks.add(
              new Block(
                  k, frames.subList(b * frames.size() / count, (b + 1) * frames.size() / count)));
        }
      }
    }
    if (blocks.size() < 2) {
      throw new InputException(
          "Too many samples are missing in the training data to calibrate on it. Train on more complete recordings.");
    }
    return new Reference(ModelSpectrum.of(zone.system(), framing), spectra, blocks);
  }

  /** The features of a pool in each block, under the model that never saw the block. */
  List<Features> crossFit(int[] pool, Framing framing) {
    List<PoolSmoother> smoothers =
        foldSpectra.stream().map(s -> new PoolSmoother(s, pool, framing)).toList();
    return blocks.stream()
        .map(
            block ->
                new Features(
                    smoothers.get(block.fold()),
                    block.frames().stream().map(frame -> frame.select(pool)).toList()))
        .toList();
  }

  /** Some neighbouring held-out frames from the middle of the data, about a window's worth. */
  List<Frame> typical() {
    int first = (blocks.size() - 1) / 2;
    return blocks.subList(first, first + 2).stream()
        .flatMap(block -> block.frames().stream())
        .toList();
  }

  long bytes() {
    long frames = blocks.stream().mapToLong(block -> block.frames().size()).sum();
    return spectrum.bytes() * (foldSpectra.size() + 1)
        + 16 * frames * spectrum.size() * spectrum.re[0][0].length;
  }
}
