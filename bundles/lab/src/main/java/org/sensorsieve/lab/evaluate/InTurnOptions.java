package org.sensorsieve.lab.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import picocli.CommandLine.Option;

/** The options of {@code sieve evaluate} that make each sensor faulty in turn. Any of them does. */
final class InTurnOptions {
  /** A week: longer data would keep a simulation busy for days. */
  private static final double LONGEST_SIMULATION = 7 * 86_400;

  @Option(names = "--in-turn", description = "Do so, though no other option asks for it.")
  boolean asked;

  @Option(
      names = "--train",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Train on these, and test on all of each FILE.")
  List<Path> training = List.of();

  @Option(
      names = "--simulate",
      paramLabel = "SECONDS",
      split = ",",
      description =
          "In place of files: the seconds of the simulated bridge to train on and to test on, such as 600,3600.")
  List<Double> simulated = List.of();

  @Option(
      names = "--apart",
      description = "Test on each FILE by itself, not on all as one history.")
  boolean apart;

  @Option(
      names = "--onset",
      paramLabel = "SECONDS",
      description = "When a fault starts. Default: 0.")
  double onset;

  @Option(
      names = "--sized-by",
      paramLabel = "SECONDS",
      description = "Size a fault by so much data from its onset. Default: all of each record.")
  double sizedBy = InTurn.Plan.THROUGHOUT.sizedBy();

  @Option(
      names = "--within",
      paramLabel = "SECONDS",
      split = ",",
      description = "Also count the faults that were flagged within these delays.")
  List<Double> within = List.of();

  @Option(
      names = "--faulty",
      paramLabel = "SENSOR",
      split = ",",
      description = "Make only these faulty. Default: all.")
  List<String> faulty = List.of();

  @Option(
      names = "--inputs",
      paramLabel = "SENSOR",
      split = ",",
      description = "Known causes of what slow sensors read, as for train.")
  List<String> inputs = List.of();

  @Option(names = "--until-found", description = "End a turn with its flag, which is quicker.")
  boolean untilFound;

  InTurn.Plan plan(long seed) {
    return new InTurn.Plan(onset, sizedBy, untilFound, seed);
  }

  /** The sensors to make faulty, as the model spells them. */
  List<String> faulty(Model model) {
    List<String> judged = new ArrayList<>(model.sensors());
    judged.removeAll(KnownCauses.of(model));
    SensorNames names = new SensorNames(judged);
    for (String name : faulty) {
      if (names.indexOf(name) < 0) {
        throw new InputException(
            "--faulty names \"%s\", but the model's sensors are %s."
                .formatted(name, SensorNames.some(judged)));
      }
    }
    return faulty.isEmpty()
        ? judged
        : faulty.stream().map(name -> judged.get(names.indexOf(name))).toList();
  }

  void check(List<Path> tested) {
    if (!(onset >= 0 && sizedBy > 0)
        || within.stream().anyMatch(limit -> !(limit > 0 && Double.isFinite(limit)))) {
      throw new InputException(
          "--onset, --sized-by and --within take positive numbers of seconds.");
    }
    if (!simulated.isEmpty()) {
      if (simulated.size() != 2
          || simulated.stream()
              .anyMatch(seconds -> !(seconds > 0 && seconds <= LONGEST_SIMULATION))) {
        throw new InputException(
            "--simulate takes the seconds to train on and to test on, such as 600,3600, each up to a week.");
      }
      if (!tested.isEmpty() || !training.isEmpty()) {
        throw new InputException("--simulate takes the place of files. Leave them out.");
      }
    }
    for (Path file : tested) {
      if (training.stream().anyMatch(other -> same(file, other))) {
        throw new InputException(
            file + " is both trained on and tested, which would flatter the result. Give it once.");
      }
    }
  }

  private static boolean same(Path one, Path other) {
    return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }
}
