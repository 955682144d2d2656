package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sensorsieve.core.estimate.Symptom;

/** What has been undone of each member of a pool, so that it can go on witnessing the others. */
final class Corrections {
  private final double[] logGains;
  private final double[] lags;

  /** In the unit of {@link Symptom#FLIP}. */
  private final double[] flips;

  Corrections(int size) {
    logGains = new double[size];
    lags = new double[size];
    flips = new double[size];
  }

  /** By member; zeros for a symptom that is never corrected. */
  double[] of(Symptom symptom) {
    return switch (symptom) {
      case GAIN -> logGains;
      case LAG -> lags;
      case FLIP -> flips;
      default -> new double[lags.length];
    };
  }

  boolean anyReversed() {
    return Arrays.stream(flips).anyMatch(flip -> flip != 0);
  }

  void add(PhaseSearch.Turn turn) {
    for (int member : turn.members()) {
      lags[member] += turn.lag();
      flips[member] = turn.reversed() ? 2 - flips[member] : flips[member];
    }
  }

  /** Takes these values of the first members, and tells the largest change. */
  double set(Symptom symptom, double[] values) {
    double[] own = of(symptom);
    double change = 0;
    for (int i = 0; i < values.length; i++) {
      // A turn that is too slight to be a fault still makes the phases linear.
      if (values[i] != 0 || symptom == Symptom.GAIN) {
        change = Math.max(change, Math.abs(values[i] - own[i]));
        own[i] = values[i];
      }
    }
    return change;
  }

  /** The frames as sound sensors would have read them. */
  List<Frame> applied(List<Frame> frames) {
    List<Frame> corrected = new ArrayList<>(frames);
    int bins = frames.get(0).re()[0].length;
    for (int i = 0; i < lags.length; i++) {
      if (logGains[i] != 0 || lags[i] != 0 || flips[i] != 0) {
        int member = i;
        double factor = (1 - flips[i]) * Math.exp(-logGains[i]);
        double[] re = new double[bins];
        double[] im = new double[bins];
        Arrays.setAll(re, f -> factor * Math.cos(Math.PI * f / bins * lags[member]));
        Arrays.setAll(im, f -> factor * Math.sin(Math.PI * f / bins * lags[member]));
        corrected.replaceAll(
            frame -> {
              double[][] product = new double[2][bins];
              Hermitian.addProduct(
                  product[0], product[1], re, im, 1, frame.re()[member], frame.im()[member]);
              return frame.with(member, product[0], product[1]);
            });
      }
    }
    return corrected;
  }
}
