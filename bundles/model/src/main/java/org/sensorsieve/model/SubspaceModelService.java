package org.sensorsieve.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.InputException;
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
            .orElseGet(() -> learn(data, folds, options, progress));
    List<TrainingReport.Mode> modes = new ArrayList<>();
    for (int z = 0; z < zones.size(); z++) {
      modes.addAll(Modes.of(z, zones.get(z), data.rate()));
    }
    TrainingReport report =
        new TrainingReport(data.samples(), modes, List.of(), data.leftOut(), data.warnings());
    return new Model(data.sensors(), data.scales(), data.rate(), data.frame(), zones, report);
  }

  private static List<Zone> learn(
      TrainingData data, Folds folds, TrainingOptions options, Progress progress) {
    List<Zoning.Members> layout = Zoning.split(data);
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
