package org.sensorsieve.monitor.live;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.RollCall;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.route.Inflow;

/** Whether a model, the keys and the source's data go together. */
final class Fit {
  /** Each group costs a thread. */
  private static final int MOST_GROUPS = 16;

  private static final long MOST_WINDOW_VALUES = 50_000_000;

  private Fit() {}

  /** Why they do not. */
  static Optional<String> mismatch(
      List<Model> groups,
      SensorMatch roster,
      Inflow inflow,
      Presence presence,
      MonitorSettings settings) {
    if (groups.size() > MOST_GROUPS) {
      return Optional.of(
          "The model has %d groups of tags, and a monitor takes %d. Split them."
              .formatted(groups.size(), MOST_GROUPS));
    }
    if (roster.strangers()) {
      return Optional.of(
          "The source has none of the model's sensors: it has \"%s\" and the model has \"%s\", for example. Check the key \"model\" and the tags, or train."
              .formatted(inflow.tags().get(0), groups.get(0).sensors().get(0)));
    }
    return IntStream.range(0, groups.size())
        .boxed()
        .flatMap(
            g ->
                keys(groups.get(g), Plan.length(groups, g, settings), settings)
                    .or(() -> rate(groups.get(g), inflow.of(g).rate(), presence.calls().get(g)))
                    .stream())
        .findFirst();
  }

  private static Optional<String> keys(Model group, long length, MonitorSettings settings) {
    Optional<ModelKind> kind = settings.learning().kind().filter(named -> named != group.kind());
    if (kind.isPresent()) {
      return Optional.of(
          "The key \"kind\" is %s, but the model is a %s one. Train, or remove the key."
              .formatted(kind.get().label(), group.kind().label()));
    }
    // A slow window must fit into the logs.
    long longest =
        group.kind() == ModelKind.SLOW
            ? SlowTagLogs.LONGEST_WINDOW
            : MOST_WINDOW_VALUES / group.sensors().size();
    if (length < group.shortestWindow() || (length != group.window() && length > longest)) {
      return Optional.of(
          "The key \"window.seconds\" is %s, but with this model it must be from %s to %s."
              .formatted(
                  Wording.number(settings.windowSeconds()),
                  Wording.number(group.shortestWindow() / group.rate()),
                  Wording.number(Math.floor(longest / group.rate()))));
    }
    return Optional.empty();
  }

  private static Optional<String> rate(Model group, double streamed, @Nullable RollCall call) {
    double rate =
        call != null && call.slower().isPresent() ? 1e9 / call.slower().getAsLong() : streamed;
    return Windowing.tooSlow(rate, group)
        ? Optional.of(
            "The data arrives at %s, but the model needs %s. Sample faster, or train at this rate."
                .formatted(Durations.rate(rate), Durations.rate(group.rate())))
        : Optional.empty();
  }
}
