package org.sensorsieve.lab.reproduce;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The experiments, in the order of the report. */
enum Experiment {
  CGT(CgtExperiments::thresholds),
  THREE(CgtExperiments::threeFaults),
  BANKS(CgtExperiments::banks),
  BGT(BgtExperiments::besideCgt),
  LARGE(LargeExperiments::besideHwang),
  PRIORS(LargeExperiments::priors),
  DISCREPANCY(Discrepancies::of),
  ORDERS(BgtExperiments::orders),
  JOINT(BgtExperiments::joint),
  RIVAL(Rivalry::of);

  @SuppressWarnings("ImmutableEnumChecker") // All are static methods.
  private final Function<Setup, List<ResultTable>> work;

  Experiment(Function<Setup, List<ResultTable>> work) {
    this.work = work;
  }

  List<ResultTable> run(Setup setup) {
    return work.apply(setup);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
