package org.sensorsieve.kalman;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Lazy;

/**
 * What calibrating any pool of a zone needs: its spectral densities, and its held-out data in
 * blocks of about a window.
 *
 * @param blocks each with the fold that never saw it
 * @param quanta for each channel, the smallest step that it can report, over its scale
 */
record Reference(
    Hermitian spectrum, List<Hermitian> foldSpectra, List<Block> blocks, List<Double> quanta) {
  record Block(int fold, Instant start, Instant end, List<Frame> frames) {}

  /** Takes the densities from {@link #toStore}, if the model kept them. */
  static Reference of(Zone zone, Framing framing, Optional<List<double[]>> stored) {
    int[] all = IntStream.range(0, zone.sensors().size()).toArray();
    Lazy<Hermitian> system = new Lazy<>(() -> ModelSpectrum.of(zone.system(), framing));
    Lazy<GapFiller> filler =
        new Lazy<>(() -> new GapFiller(new PoolSmoother(system.get(), all, framing)));
    List<Block> blocks = new ArrayList<>();
    List<List<Frame>> folds = new ArrayList<>();
    double[] quanta = new double[all.length];
    Arrays.fill(quanta, Double.POSITIVE_INFINITY);
    for (Fold fold : zone.folds()) {
      List<Frame> own = new ArrayList<>();
      for (Window stretch : fold.heldOut()) {
        Parallel.checkInterrupt();
        double[][] channels = Spectra.centred(stretch, s -> 1);
        Arrays.setAll(quanta, s -> Math.min(quanta[s], Samples.smallestStep(channels[s])));
        List<Frame> frames =
            framing.frames(channels).stream()
                .filter(GapFiller::canFill)
                .map(frame -> frame.missing() == 0 ? frame : filler.get().fill(frame))
                .toList();
        if (!frames.isEmpty()) {
          blocks.add(
              new Block(folds.size(), stretch.start(), stretch.time(stretch.length()), frames));
          own.addAll(frames);
        }
      }
      folds.add(own);
    }
    if (folds.stream().filter(frames -> !frames.isEmpty()).count() < 2) {
      throw new InputException(
          "Too many samples are missing in the training data to calibrate on it. Train on more complete recordings.");
    }
    List<Hermitian> densities = new ArrayList<>();
    if (stored.isPresent()) {
      for (Iterator<double[]> elements = stored.get().iterator(); elements.hasNext(); ) {
        densities.add(Hermitian.adopt(all.length, elements));
      }
    } else {
      Refinement refinement = new Refinement(system.get(), folds);
      densities.add(refinement.whole());
      for (int k = 0; k < folds.size(); k++) {
        densities.add(
            refinement.without(k, ModelSpectrum.of(zone.folds().get(k).system(), framing)));
      }
    }
    return new Reference(
        densities.get(0),
        densities.subList(1, densities.size()),
        blocks,
        Arrays.stream(quanta).map(step -> Double.isFinite(step) ? step : 0).boxed().toList());
  }

  List<double[]> toStore() {
    return Stream.concat(Stream.of(spectrum), foldSpectra.stream())
        .flatMap(Hermitian::elements)
        .toList();
  }

  /** A window's worth of held-out frames from the middle of the data. */
  List<Frame> typical() {
    return blocks.get(blocks.size() / 2).frames();
  }

  long bytes() {
    long frames = blocks.stream().mapToLong(block -> block.frames().size()).sum();
    return spectrum.bytes() * (foldSpectra.size() + 1)
        + 16 * frames * spectrum.size() * spectrum.re[0][0].length;
  }
}
