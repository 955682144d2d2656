package org.sensorsieve.kalman;

import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.estimate.Crests;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * Tests one member for compression, by the likelihood of its residual r holding a template c of its
 * {@link Crest}. Each band has its own unknown noise, and its own unknown gain on the prediction m,
 * so that neither a lorry nor a gain error looks like it:
 *
 * <pre>log likelihood = - sum over bands of cells * log min over g of |r + s c - g m|²</pre>
 *
 * where s is the shortfall at the crest.
 */
final class Compression {
  /** A structure's own nonlinearity moves a crest by about this share of it. */
  private static final double LEAST_ERROR = 0.01;

  /** A crest is where a frame's residual is loudest, by about this factor in power. */
  private static final double BURST = 3;

  /**
   * So many times the others' residual is never put down to a compression. A blow leaves every
   * residual concentrated at the crest, where any template would fit it.
   */
  private static final double IRREDUCIBLE = 2;

  private static final int STEPS = 4;

  private final PoolSmoother smoother;
  private final List<Frame> frames;
  private final List<FrameEnergies> energies;
  private final List<Integer> positions;

  /** The pieces hold the frames at these positions in the window. */
  Compression(PoolSmoother smoother, List<Measurement> pieces, List<Integer> positions) {
    this.smoother = smoother;
    this.positions = positions;
    frames = pieces.stream().flatMap(piece -> piece.given.stream()).toList();
    energies = pieces.stream().flatMap(piece -> piece.frames.stream()).toList();
  }

  /**
   * The shortfall at a member's highest crest and, if there is one, at its next. That is often the
   * very next swing, so the first is made good before it is read.
   */
  List<SymptomEstimate> read(int member, Crest highest) {
    int at = positions.indexOf(highest.frame);
    if (at < 0) {
      return List.of();
    }
    SymptomEstimate first = read(frames.get(at), energies.get(at), member, highest);
    Optional<Crest> next =
        first.significance(Symptom.CREST) < Crests.SHORT
            ? Optional.empty()
            : highest.next().filter(crest -> positions.contains(crest.frame));
    if (next.isEmpty()) {
      return List.of(first);
    }
    int second = positions.indexOf(next.get().frame);
    Frame frame = frames.get(second);
    Frame missing = highest.template(next.get().frame);
    double[] re = frame.re()[member].clone();
    double[] im = frame.im()[member].clone();
    Vectors.add(re, first.value(), missing.re()[0], 0, missing.re()[0]);
    Vectors.add(im, first.value(), missing.im()[0], 0, missing.im()[0]);
    SymptomEstimate two =
        read(frame.with(member, re, im), energies.get(second), member, next.get());

    return List.of(first, two);
  }

  /** The frame is the crest's own, of the pool and without gaps. */
  private SymptomEstimate read(Frame frame, FrameEnergies powers, int member, Crest crest) {
    int bins = smoother.framing.bins;
    double[][] r = new double[2][bins];
    double[][] m = new double[2][bins];
    double[] d = smoother.precision.re[member][member];
    smoother.precision.times(frame, member, r[0], r[1]);
    for (int f = 1; f < bins; f++) {
      r[0][f] /= d[f];
      r[1][f] /= d[f];
      m[0][f] = frame.re()[member][f] - r[0][f];
      m[1][f] = frame.im()[member][f] - r[1][f];
    }
    Projection beside = new Projection(smoother.edges, d, m);
    double[][] residual = beside.of(r[0], r[1]);
    double[] rr = beside.products(residual, residual);
    for (int b = 0; b < rr.length; b++) {
      rr[b] += IRREDUCIBLE * powers.rest[b][member] * (smoother.edges[b + 1] - smoother.edges[b]);
    }
    Frame shape = crest.template(crest.frame);
    double[][] template = {shape.re()[0], shape.im()[0]};
    // The residual has nothing in common with the prediction, so the template may keep its part.
    double[] fit =
        fit(rr, beside.products(residual, template), beside.powerLeft(template), smoother.edges);
    double noise = fit[1] > 0 ? Math.abs(fit[0]) / Math.sqrt(2 * fit[1] / BURST) : 1;
    return SymptomEstimate.of(fit[0], noise, LEAST_ERROR, crest.height);
  }

  /** The shortfall and its log likelihood ratio, by reweighted least squares. */
  private static double[] fit(double[] rr, double[] rc, double[] cc, int[] edges) {
    double s = 0;
    double ratio = 0;
    for (int step = 0; step <= STEPS; step++) {
      double score = 0;
      double information = Residuals.SILENCE;
      ratio = 0;
      for (int b = 0; b < rr.length; b++) {
        // One cell's worth went into the band's gain.
        int cells = edges[b + 1] - edges[b] - 1;
        double left = Math.max(0, rr[b] + 2 * s * rc[b] + s * s * cc[b]) + Residuals.SILENCE;
        score -= cells * rc[b] / left;
        information += cells * cc[b] / left;
        ratio += step == STEPS ? cells * Math.log((rr[b] + Residuals.SILENCE) / left) : 0;
      }
      s = step == STEPS ? s : score / information;
    }
    return new double[] {s, ratio};
  }

  /** Takes out of a spectrum, band by band, what a complex gain on the prediction explains. */
  private static final class Projection {
    private final int[] edges;
    private final double[] weights;
    private final double[][] prediction;
    private final double[] power;

    Projection(int[] edges, double[] weights, double[][] prediction) {
      this.edges = edges;
      this.weights = weights;
      this.prediction = prediction;
      power = products(prediction, prediction);
    }

    double[][] of(double[] re, double[] im) {
      double[] mr = prediction[0];
      double[] mi = prediction[1];
      double[][] left = new double[2][re.length];
      for (int b = 0; b < power.length; b++) {
        double gr = 0;
        double gi = 0;
        for (int f = edges[b]; f < edges[b + 1]; f++) {
          gr += weights[f] * (re[f] * mr[f] + im[f] * mi[f]);
          gi += weights[f] * (im[f] * mr[f] - re[f] * mi[f]);
        }
        gr /= power[b] + Residuals.SILENCE;
        gi /= power[b] + Residuals.SILENCE;
        for (int f = edges[b]; f < edges[b + 1]; f++) {
          left[0][f] = re[f] - gr * mr[f] + gi * mi[f];
          left[1][f] = im[f] - gr * mi[f] - gi * mr[f];
        }
      }
      return left;
    }

    /** The weighted power in each band of what {@link #of} would leave. */
    double[] powerLeft(double[][] x) {
      double[] re = x[0];
      double[] im = x[1];
      double[] mr = prediction[0];
      double[] mi = prediction[1];
      double[] left = new double[power.length];
      for (int b = 0; b < left.length; b++) {
        double whole = 0;
        double gr = 0;
        double gi = 0;
        for (int f = edges[b]; f < edges[b + 1]; f++) {
          whole += weights[f] * (re[f] * re[f] + im[f] * im[f]);
          gr += weights[f] * (re[f] * mr[f] + im[f] * mi[f]);
          gi += weights[f] * (im[f] * mr[f] - re[f] * mi[f]);
        }
        left[b] = Math.max(0, whole - (gr * gr + gi * gi) / (power[b] + Residuals.SILENCE));
      }
      return left;
    }

    /** The weighted real product of two spectra in each band. */
    double[] products(double[][] x, double[][] y) {
      double[] sums = new double[edges.length - 1];
      for (int b = 0; b < sums.length; b++) {
        double sum = 0;
        for (int f = edges[b]; f < edges[b + 1]; f++) {
          sum += weights[f] * (x[0][f] * y[0][f] + x[1][f] * y[1][f]);
        }
        sums[b] = sum;
      }
      return sums;
    }
  }
}
