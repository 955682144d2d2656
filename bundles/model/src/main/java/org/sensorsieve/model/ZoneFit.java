package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;

/** Identifies one zone's system from all the data, and once more without each fold. */
final class ZoneFit {
  private static final int LARGEST_ORDER = 400;
  // Rows of the block Hankel matrix. Many zones get fewer, since the cost is cubic.
  private static final int ROWS = 400;
  private static final int ROWS_WHEN_ZONED = 160;
  private static final int MOST_LAGS = 48;
  private static final int SAMPLES_PER_ROW = 12;

  private final Zoning.Members members;
  private final int[] sensors;
  private final Folds folds;
  private final int frame;
  private final int lags;
  private final int largestChosen;
  private final OptionalInt order;

  ZoneFit(
      Zoning.Members members, TrainingData data, Folds folds, boolean zoned, OptionalInt order) {
    this.members = members;
    this.folds = folds;
    this.order = order;
    frame = data.frame();
    sensors = members.sensors().stream().mapToInt(i -> i).toArray();
    largestChosen = zoned ? 60 : 160;
    int p = sensors.length;
    long affordable =
        Math.min(
            (zoned ? ROWS_WHEN_ZONED : ROWS) / p, data.samples() / ((long) SAMPLES_PER_ROW * p));
    int wanted = order.orElse(1);
    if (wanted < 1 || wanted > LARGEST_ORDER) {
      throw new InputException(
          "The order must be from 1 to " + LARGEST_ORDER + ", not " + wanted + ".");
    }
    lags = (int) Math.max(Math.max(3, Math.min(MOST_LAGS, affordable)), wanted / p + 2);
    if (data.samples() < 4L * p * lags) {
      throw new InputException(
          "Too little data for order "
              + wanted
              + ": it needs "
              + 4L * p * lags
              + " samples of each sensor, and there are "
              + data.samples()
              + ". Record for longer or lower the order.");
    }
  }

  Zone run(Executor workers, Runnable tick) {
    List<LagCovariances> parts =
        Parallel.map(
            folds.count(),
            workers,
            k -> LagCovariances.of(folds.part(k, sensors), 2 * lags, frame));
    Subspace whole = new Subspace(LagCovariances.sum(parts), lags);
    int states = order.orElseGet(() -> whole.bestOrder(largestChosen));
    List<StateSpace> systems =
        Parallel.map(
            parts.size() + 1,
            workers,
            k -> {
              Subspace subspace = whole;
              if (k < parts.size()) {
                List<LagCovariances> others = new ArrayList<>(parts);
                others.remove(k);
                subspace = new Subspace(LagCovariances.sum(others), lags);
              }
              StateSpace system = ModalForm.of(subspace.realize(states));
              tick.run();
              return system;
            });
    return new Zone(
        members.sensors(),
        members.judged(),
        0,
        states,
        systems.get(parts.size()),
        folds.with(systems::get, sensors));
  }
}
