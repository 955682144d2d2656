package org.sensorsieve.lab.evaluate;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.lab.fault.SizedFault;

/** Holds the rounds of one turn against what was injected. */
final class TurnScorer {
  /** What was injected, from so many seconds of data on. */
  record Truth(int sensor, SizedFault fault, double onset) {}

  private final String data;
  private final double rate;
  private final List<String> inputs;
  private final Optional<Truth> truth;
  private final int faultySensor;
  private final Set<String> falseFlags = new LinkedHashSet<>();
  private OptionalDouble delay = OptionalDouble.empty();
  private Optional<FaultKind> named = Optional.empty();
  private Rate unknown = Rate.NOTHING;
  private int windows;
  private int misfits;
  private @Nullable Instant began;
  private @Nullable Diagnosis last;

  TurnScorer(String data, double rate, List<String> inputs, Optional<Truth> truth) {
    this.inputs = inputs;
    this.data = data;
    this.rate = rate;
    this.truth = truth;
    faultySensor = truth.map(Truth::sensor).orElse(-1);
  }

  /** Tells the time of the first faulty sample, or that there has been none. */
  void began(@Nullable Instant time) {
    began = time;
  }

  /** Adds a round that ends after so many seconds of data. */
  void add(Diagnosis round, double seconds) {
    last = round;
    windows++;
    misfits += round.misfit().isPresent() ? 1 : 0;
    for (int s = 0; s < round.verdicts().size(); s++) {
      Verdict verdict = round.verdicts().get(s);
      if (!inputs.contains(verdict.sensor())) {
        unknown = unknown.plus(Rate.of(verdict.status() == Status.UNKNOWN));
      }
      if (verdict.status() != Status.FAULTY) {
        continue;
      }
      if (s == faultySensor && began != null) {
        delay = OptionalDouble.of(delay.orElse(seconds - truth.orElseThrow().onset()));
        named = verdict.fault().map(Fault::kind);
      } else {
        falseFlags.add(verdict.sensor());
      }
    }
  }

  boolean found() {
    return delay.isPresent();
  }

  Turn turn() {
    Diagnosis end = Objects.requireNonNull(last);
    Rate healthy = Rate.NOTHING;
    for (int s = 0; s < end.assurances().size(); s++) {
      if (s != faultySensor) {
        Assurance assurance = end.assurances().get(s);
        healthy = healthy.plus(holds(assurance.gain(), 1)).plus(holds(assurance.lag(), 0));
      }
    }
    return new Turn(
        data,
        truth.map(known -> faulty(known.fault(), end)),
        windows,
        List.copyOf(falseFlags),
        misfits,
        unknown,
        healthy);
  }

  private Turn.Faulty faulty(SizedFault fault, Diagnosis end) {
    Assurance assurance = end.assurances().get(faultySensor);
    OptionalDouble gainError = OptionalDouble.empty();
    Rate intervals = Rate.NOTHING;
    if (fault.kind() == FaultKind.LAG) {
      intervals = holds(assurance.lag(), fault.size() / rate);
    } else if (began != null
        && (fault.kind() == FaultKind.GAIN || fault.kind() == FaultKind.FLIP)) {
      double gain = fault.gainAfter(Duration.between(began, end.end()).toMillis() / 1e3);
      intervals = holds(assurance.gain(), gain);
      gainError =
          assurance.gain().stream().mapToDouble(measure -> measure.value() - gain).findFirst();
    }
    return new Turn.Faulty(
        end.verdicts().get(faultySensor).sensor(), delay, named, gainError, intervals);
  }

  private static Rate holds(Optional<Measure> interval, double truth) {
    return interval
        .map(measure -> Rate.of(Math.abs(measure.value() - truth) <= measure.margin()))
        .orElse(Rate.NOTHING);
  }
}
