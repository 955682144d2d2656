package org.sensorsieve.kalman;

import static org.sensorsieve.core.signal.Samples.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.signal.Taper;

/**
 * Measures the frequencies of a zone's modes in a window. No sensor fault can move them, so a shift
 * shows that the structure itself has changed.
 */
final class ModeTracker {
  /** A peak of more damping, or of fewer cycles in a window, is too broad to locate. */
  private static final double HIGHEST_DAMPING = 0.06;

  private static final int FEWEST_CYCLES = 12;

  /** Beyond this share of the rate lies the filter against aliasing. */
  private static final double HIGHEST_FREQUENCY = 0.42;

  /**
   * How far, as a share of its frequency, a mode is looked for: first all together, then each
   * alone.
   */
  private static final double COMMON_SEARCH = 0.2;

  private static final double SEARCH = 0.15;

  /** The share of its frequency over which a peak's power is gathered. */
  private static final double PEAK_WIDTH = 0.02;

  /** A peak must stand so many times above the spectrum around it. */
  private static final double PROMINENCE = 10;

  /** A peak nearer to where it is expected wins with this share of the highest one's power. */
  private static final double RIVAL = 0.2;

  /** Another peak with this share of a mode's power on held-out data outshines it now and then. */
  private static final double NEIGHBOUR = 0.05;

  /** Two poles whose shapes correlate so well are one mode. */
  private static final double SAME_SHAPE = 0.9;

  /** Keeps the weights that block neighbouring modes from amplifying noise. */
  private static final double RIDGE = 0.05;

  /** A mode that scatters more on held-out data would hide the shifts that matter. */
  private static final double LARGEST_SPREAD = 0.025;

  /** A few held-out windows can agree on a peak that is really only known to a bin. */
  private static final double LEAST_SPREAD_IN_BINS = 0.4;

  /** Each costs a transform in every window. */
  private static final int MOST_MODES = 24;

  /** The shape has unit length; frequencies are in bins. */
  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Mode(double[] shape, double bin) {}

  @SuppressWarnings("ArrayRecordComponent") // Likewise.
  private record Tracked(
      Mode mode, double usualBin, double spread, double[] weights, int[] neighbours) {
    /**
     * Whether a peak has stayed where it was, as a mode does that damage spares, or has moved
     * plausibly with the common shift.
     */
    boolean isOwn(double bin, double common) {
      return Math.abs(bin - usualBin) <= width(usualBin) || isNear(bin / (1 + common));
    }

    /** Within reach, and not where training had another peak. */
    private boolean isNear(double bin) {
      double away = Math.abs(bin - usualBin);
      return away <= reach(usualBin)
          && Arrays.stream(neighbours)
              .noneMatch(other -> Math.abs(bin - other) < Math.min(width(other), away));
    }
  }

  /** Of a window's length. All zones of a model share it. */
  static final class Transform {
    private final Fft fft;
    private final double[] taper;

    Transform(int length) {
      fft = new Fft(length);
      taper = Taper.sine(length);
    }
  }

  private final int[] sensors;
  private final int length;
  private final double hertzPerBin;
  private final Transform transform;
  private final List<Mode> modes = new ArrayList<>();
  private final List<Tracked> tracked = new ArrayList<>();

  /** Takes the modes to follow from {@link #toStore}, if the model kept them. */
  ModeTracker(
      KalmanZone tests, int[] sensors, Transform transform, Optional<List<double[]>> stored) {
    this.sensors = sensors.clone();
    length = tests.model().window();
    hertzPerBin = tests.model().rate() / length;
    this.transform = transform;
    findModes(tests.zone().system());
    stored.ifPresentOrElse(kept -> kept.forEach(this::restore), () -> calibrate(tests.zone()));
  }

  /** For each mode that is followed: its index, usual bin and spread, then its neighbours. */
  List<double[]> toStore() {
    return tracked.stream()
        .map(
            each ->
                DoubleStream.concat(
                        DoubleStream.of(modes.indexOf(each.mode()), each.usualBin(), each.spread()),
                        Arrays.stream(each.neighbours()).asDoubleStream())
                    .toArray())
        .toList();
  }

  private void restore(double[] kept) {
    Mode mode = modes.get((int) kept[0]);
    int[] neighbours = Arrays.stream(kept).skip(3).mapToInt(bin -> (int) bin).toArray();
    tracked.add(new Tracked(mode, kept[1], kept[2], weights(mode, sensors), neighbours));
  }

  /** Keeps the modes that the held-out windows of these sensors show clearly and steadily. */
  private void calibrate(Zone zone) {
    List<double[]> weights = modes.stream().map(mode -> weights(mode, sensors)).toList();
    List<double[][]> heldOut =
        zone.folds().stream()
            .flatMap(fold -> fold.heldOut().stream())
            .map(stretch -> spectra(Spectra.centred(stretch, s -> 1), sensors, weights))
            .toList();
    List<double[]> measured = heldOut.stream().map(spectra -> peaks(spectra, modes, 0)).toList();
    for (int k = 0; k < modes.size(); k++) {
      int index = k;
      double[] bins =
          measured.stream().mapToDouble(row -> row[index]).filter(Double::isFinite).toArray();
      double usual = Samples.median(bins);
      double spread =
          Math.hypot(
                  Samples.deviation(bins) * Math.sqrt((bins.length + 1.0) / (bins.length - 1)),
                  LEAST_SPREAD_IN_BINS)
              / usual;
      if (bins.length >= 3
          && 2 * bins.length > measured.size()
          && spread <= LARGEST_SPREAD
          && tracked.size() < MOST_MODES) {
        tracked.add(
            new Tracked(
                modes.get(k),
                usual,
                spread,
                weights.get(k),
                neighbours(heldOut.stream().map(spectra -> spectra[index]).toList(), usual)));
      }
    }
  }

  long bytes() {
    return modes.stream().mapToLong(mode -> 200 + 16L * mode.shape().length).sum();
  }

  List<ModeShift> shifts(double[][] channels, int[] trusted) {
    List<Mode> wanted = tracked.stream().map(Tracked::mode).toList();
    double[][] spectra =
        spectra(
            channels,
            trusted,
            tracked.stream()
                .map(
                    mode ->
                        Arrays.equals(trusted, sensors)
                            ? mode.weights()
                            : weights(mode.mode(), trusted))
                .toList());
    double[] bins = peaks(spectra, wanted, commonShift(spectra));
    double common =
        Samples.median(
            IntStream.range(0, bins.length)
                .mapToDouble(k -> bins[k] / tracked.get(k).usualBin() - 1)
                .toArray());
    return IntStream.range(0, bins.length)
        .filter(k -> tracked.get(k).isOwn(bins[k], common))
        .mapToObj(
            k ->
                new ModeShift(
                    tracked.get(k).mode().bin() * hertzPerBin,
                    bins[k] / tracked.get(k).usualBin() - 1,
                    tracked.get(k).spread()))
        .toList();
  }

  /** The strongest lightly damped poles, less those that repeat a stronger one. */
  private void findModes(StateSpace system) {
    int half = system.states() / 2;
    Matrix columns = system.output().transposed();
    Comparator<Integer> byPower =
        Comparator.comparingDouble(
            k ->
                -dot(columns.row(k), columns.row(k))
                    - dot(columns.row(half + k), columns.row(half + k)));
    for (int k : IntStream.range(0, half).boxed().sorted(byPower).toList()) {
      double bin = system.frequency(k) * length;
      if (system.damping(k) <= HIGHEST_DAMPING
          && bin >= FEWEST_CYCLES
          && bin <= HIGHEST_FREQUENCY * length) {
        double[] re = columns.row(k);
        double[] im = columns.row(half + k);
        // The real shape nearest to the complex one.
        double angle = Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im)) / 2;
        double[] shape = new double[re.length];
        Vectors.add(shape, Math.cos(angle), re, Math.sin(angle), im);
        double norm = Math.sqrt(dot(shape, shape));
        Arrays.setAll(shape, s -> shape[s] / norm);
        if (norm > 0
            && modes.stream()
                .noneMatch(
                    m ->
                        Math.abs(m.bin() / bin - 1) < SEARCH
                            && Math.abs(dot(m.shape(), shape)) > SAME_SHAPE)) {
          modes.add(new Mode(shape, bin));
        }
      }
    }
  }

  /** The weights of the channels that pass a mode and block its neighbours in frequency. */
  private double[] weights(Mode mode, int[] channels) {
    DMatrixRMaj gram = CommonOps_DDRM.identity(channels.length);
    CommonOps_DDRM.scale(RIDGE, gram);
    for (Mode other : modes) {
      if (Math.abs(other.bin() / mode.bin() - 1) < 2 * SEARCH) {
        DMatrixRMaj shape = column(other, channels);
        CommonOps_DDRM.multAddTransB(shape, shape, gram);
      }
    }
    DMatrixRMaj weights = new DMatrixRMaj(channels.length, 1);
    CommonOps_DDRM.solve(gram, column(mode, channels), weights);
    return weights.data;
  }

  /** The power spectrum of each weighted sum of the channels. Two share a transform. */
  private double[][] spectra(double[][] channels, int[] used, List<double[]> weights) {
    double[][] rows =
        Arrays.stream(used).mapToObj(s -> Samples.bridged(channels[s])).toArray(double[][]::new);
    int samples = rows[0].length;
    int span = Math.min(samples, length);
    int segments = (samples + length - 1) / length;
    double[] taper = span == length ? transform.taper : Arrays.copyOf(Taper.sine(span), length);
    double[] re = new double[length];
    double[] im = new double[length];
    double[][] power = new double[weights.size()][length / 2];
    for (int a = 0; a < power.length; a += 2) {
      int b = Math.min(a + 1, power.length - 1);
      double[][] modal = new double[2][samples];
      Vectors.addRows(modal[0], rows, weights.get(a));
      if (b > a) {
        Vectors.addRows(modal[1], rows, weights.get(b));
      }
      for (int segment = 0; segment < segments; segment++) {
        int from = segments == 1 ? 0 : segment * (samples - span) / (segments - 1);
        Hermitian.multiply(Arrays.copyOfRange(modal[0], from, from + length), taper, re);
        Hermitian.multiply(Arrays.copyOfRange(modal[1], from, from + length), taper, im);
        transform.fft.forward(re, im);
        addPowers(re, im, power[a], power[b]);
      }
    }
    return power;
  }

  /** Of the two real signals that shared a transform. */
  private static void addPowers(double[] re, double[] im, double[] first, double[] second) {
    for (int f = 1; f < first.length; f++) {
      int m = re.length - f;
      double sumRe = re[f] + re[m];
      double sumIm = im[f] + im[m];
      double lessRe = re[f] - re[m];
      double lessIm = im[f] - im[m];
      first[f] += sumRe * sumRe + lessIm * lessIm;
      second[f] += lessRe * lessRe + sumIm * sumIm;
    }
  }

  /**
   * The shift at which the modes together find most power. Looked for alone, a mode that moved far
   * would be mistaken for its neighbour.
   */
  private double commonShift(double[][] spectra) {
    double best = 0;
    double most = Double.NEGATIVE_INFINITY;
    int steps = (int) (2 * COMMON_SEARCH / PEAK_WIDTH);
    for (int step = -steps; step <= steps && spectra.length > 1; step++) {
      double shift = step * PEAK_WIDTH / 2;
      double sum = 0;
      for (int k = 0; k < spectra.length; k++) {
        double bin = tracked.get(k).usualBin() * (1 + shift);
        int width = (int) Math.max(1, PEAK_WIDTH * bin);
        int centre = (int) Math.min(Math.round(bin), spectra[k].length - 1 - width);
        sum +=
            Math.log(
                Samples.mean(spectra[k], centre - width, centre + width + 1) + Residuals.SILENCE);
      }
      if (sum > most) {
        most = sum;
        best = shift;
      }
    }
    return best;
  }

  private static double[] peaks(double[][] spectra, List<Mode> wanted, double shift) {
    return IntStream.range(0, spectra.length)
        .mapToDouble(k -> peak(spectra[k], wanted.get(k).bin() * (1 + shift)))
        .toArray();
  }

  /** The centre of the peak near a bin, or NaN if none stands out. */
  private static double peak(double[] power, double expected) {
    if (expected >= power.length - 1) {
      return Double.NaN;
    }
    int centre = (int) Math.round(expected);
    int reach = reach(expected);
    int width = width(expected);
    int from = centre - reach;
    int to = Math.min(power.length, centre + reach + 1);
    double[] smooth =
        Samples.smoothed(
            Arrays.copyOfRange(power, from - width, Math.min(power.length, to + width)), width);
    double[] near = Arrays.copyOfRange(smooth, width, width + to - from);
    int top = Samples.largest(near);
    double floor =
        Samples.median(
            Arrays.copyOfRange(
                power,
                Math.max(1, centre - 2 * reach - 4),
                Math.min(power.length, centre + 2 * reach + 5)));
    if (top == 0 || top == near.length - 1 || !(near[top] > PROMINENCE * floor)) {
      return Double.NaN;
    }
    // A rival peak nearer to home is the likelier one: a neighbour may leak in and outshine it.
    double highest = near[top];
    for (int f = 1; f < near.length - 1; f++) {
      if (Math.abs(f - reach) < Math.abs(top - reach)
          && near[f] > RIVAL * highest
          && isSummit(near, f, width)) {
        top = f;
      }
    }
    double moment = 0;
    double mass = 0;
    for (int f = from + top - width; f <= Math.min(power.length - 1, from + top + width); f++) {
      moment += f * power[f];
      mass += power[f];
    }
    return moment / mass;
  }

  private static int reach(double bin) {
    return (int) Math.max(4, SEARCH * bin);
  }

  private static int width(double bin) {
    return (int) Math.max(2, PEAK_WIDTH * bin);
  }

  /** The other peaks within reach of a mode's, in the mean of its held-out spectra. */
  private static int[] neighbours(List<double[]> spectra, double usual) {
    int home = (int) Math.round(usual);
    int width = width(usual);
    int reach = reach(usual) + width;
    int from = Math.max(0, home - reach);
    int to = Math.min(spectra.get(0).length, home + reach + 1);
    double[] mean = new double[to - from];
    for (double[] power : spectra) {
      double[] near = Samples.smoothed(Arrays.copyOfRange(power, from, to), width);
      Vectors.add(mean, 1 / (near[Samples.largest(near)] + Residuals.SILENCE), near, 0, near);
    }
    return IntStream.range(0, mean.length)
        .filter(
            f ->
                Math.abs(from + f - home) > width
                    && mean[f] > NEIGHBOUR * mean[home - from]
                    && isSummit(mean, f, width / 2))
        .map(f -> from + f)
        .toArray();
  }

  private static boolean isSummit(double[] power, int bin, int width) {
    return power[bin]
        >= Arrays.stream(power, Math.max(0, bin - width), Math.min(power.length, bin + width + 1))
            .max()
            .orElse(0);
  }

  private static DMatrixRMaj column(Mode mode, int[] channels) {
    return new DMatrixRMaj(Arrays.stream(channels).mapToDouble(s -> mode.shape()[s]).toArray());
  }
}
