package org.sensorsieve.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;

/** The model service: stochastic subspace identification, zone by zone and fold by fold. */
@Component
public final class SubspaceModelService implements ModelService {
  @Override
  public Model identify(List<Recording> recordings, TrainingOptions options, Progress progress) {
    Optional<SuppliedModel> supplied = options.supplied().map(SuppliedModel::read);
    if (supplied.isPresent() && options.order().isPresent()) {
      throw new InputException(
          "Supplied matrices have their own order. Give the matrices or an order, not both.");
    }
    TrainingData data =
        TrainingData.gather(recordings, supplied.map(SuppliedModel::channels), progress);
    Folds folds = Folds.of(data);
    List<Zone> zones =
        supplied
            .map(model -> List.of(model.zone(data, folds)))
            .orElseGet(
                () ->
                    learn(
                        Zoning.split(
                            data.sensors(),
                            data.records().stream().flatMap(List::stream).toList(),
                            Zoning.FAST_AND_SLOW),
                        data,
                        folds,
                        options,
                        progress));
    List<TrainingReport.Mode> modes = new ArrayList<>();
    for (int z = 0; z < zones.size(); z++) {
      modes.addAll(Modes.of(z, zones.get(z), data.rate()));
    }
    TrainingReport report =
        new TrainingReport(data.samples(), modes, List.of(), data.leftOut(), data.warnings());
    return new Model(data.sensors(), data.scales(), data.rate(), data.frame(), zones, report);
  }

  @Override
  public Model identifyLevels(
      List<Recording> recordings, TrainingOptions options, Progress progress) {
    return LevelTraining.identify(recordings, options, progress);
  }

  @Override
  public Model addCondition(
      Model model, List<Recording> recordings, TrainingOptions options, Progress progress) {
    if (model.conditions().size() >= ModelHeader.MOST_CONDITIONS) {
      throw new InputException(
          "The model already knows "
              + ModelHeader.MOST_CONDITIONS
              + " conditions, the most that it can. Train a new one.");
    }
    if (model.kind() == ModelKind.SLOW) {
      return model.adding(LevelTraining.condition(model, recordings, progress));
    }
    TrainingData data =
        TrainingData.gather(recordings, Optional.of(model.sensors()), progress).like(model);
    List<Zoning.Members> layout =
        model.zones().stream()
            .map(zone -> new Zoning.Members(zone.sensors(), zone.judged()))
            .toList();
    List<Zone> learnt = learn(layout, data, Folds.of(data), options, progress);
    List<Zone> zones =
        IntStream.range(0, learnt.size())
            .mapToObj(
                z -> {
                  Zone fit = learnt.get(z);
                  return new Zone(
                      fit.sensors(),
                      fit.judged(),
                      model.zones().get(z).inputs(),
                      fit.order(),
                      fit.system(),
                      fit.folds());
                })
            .toList();
    return model.adding(zones);
  }

  private static List<Zone> learn(
      List<Zoning.Members> layout,
      TrainingData data,
      Folds folds,
      TrainingOptions options,
      Progress progress) {
    boolean zoned = layout.size() > 1;
    int fits = layout.size() * (folds.count() + 1);
    AtomicInteger done = new AtomicInteger();
    Runnable tick = () -> progress.report("Identifying", 0.1 + 0.9 * done.incrementAndGet() / fits);
    Executor inner = zoned ? Runnable::run : options.workers();
    return Parallel.map(
        layout.size(),
        options.workers(),
        z -> new ZoneFit(layout.get(z), data, folds, zoned, options.order()).run(inner, tick));
  }

  @Override
  public void save(Model model, Path file) throws IOException {
    AtomicFile.write(file, out -> ModelFile.write(model, out));
  }

  @Override
  public Model load(Path file) {
    return ModelFile.read(file);
  }
}
