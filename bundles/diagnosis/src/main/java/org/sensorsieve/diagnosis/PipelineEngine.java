package org.sensorsieve.diagnosis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelKind;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.diagnosis.screen.TrainedShape;

/**
 * Joins the model service and the group test into training and diagnosis; by itself, of vibration.
 */
@Component
public class PipelineEngine implements Engine {
  private static final double IDENTIFYING = 0.7;

  private final ModelKind kind;
  private final ModelService models;
  private final GroupTestService groupTests;

  @Activate
  public PipelineEngine(@Reference ModelService models, @Reference GroupTestService groupTests) {
    this(ModelKind.VIBRATION, models, groupTests);
  }

  PipelineEngine(ModelKind kind, ModelService models, GroupTestService groupTests) {
    this.kind = kind;
    this.models = models;
    this.groupTests = groupTests;
  }

  /** For use outside a container. */
  public PipelineEngine() {
    this(Services.load(ModelService.class), Services.load(GroupTestService.class));
  }

  @Override
  public Model train(List<Recording> recordings, TrainingOptions options, Progress progress) {
    if (recordings.isEmpty()) {
      throw new InputException("Training needs at least one healthy recording.");
    }
    Progress identifying = (stage, share) -> progress.report(stage, IDENTIFYING * share);
    Model model =
        kind == ModelKind.SLOW
            ? models.identifyLevels(recordings, options, identifying)
            : models.identify(recordings, options, identifying);
    List<ZoneTests> tests = groupTests.prepare(model).get(0);
    record Survey(List<SensorFit> fits, List<String> doubts) {}
    AtomicInteger done = new AtomicInteger();
    progress.report("Calibrating", IDENTIFYING);
    List<Survey> surveys =
        Parallel.map(
            tests.size(),
            options.workers(),
            z -> {
              Survey survey =
                  new Survey(
                      tests.get(z).coverage(PipelineOptions.defaults()), tests.get(z).doubts());
              progress.report(
                  "Calibrating",
                  IDENTIFYING + (1 - IDENTIFYING) * done.incrementAndGet() / tests.size());
              return survey;
            });
    Map<String, SensorFit> fits =
        surveys.stream()
            .flatMap(s -> s.fits().stream())
            .collect(Collectors.toMap(SensorFit::sensor, fit -> fit));
    double never = Double.POSITIVE_INFINITY;
    List<SensorFit> ordered =
        model.sensors().stream()
            .map(
                name -> fits.getOrDefault(name, new SensorFit(name, 0, never, never, never, false)))
            .toList();
    TrainingReport report = model.report();
    List<String> warnings =
        Stream.concat(
                report.warnings().stream(), surveys.stream().flatMap(s -> s.doubts().stream()))
            .toList();
    return model.with(
        new TrainingReport(report.samples(), report.modes(), ordered, report.leftOut(), warnings));
  }

  @Override
  public ModelKind kind() {
    return kind;
  }

  @Override
  public Model extend(
      Model model,
      List<Recording> recordings,
      Optional<Memory> memory,
      TrainingOptions options,
      Progress progress) {
    ZonedPipeline pipeline =
        new ZonedPipeline(
            model,
            groupTests.prepare(model),
            TrainedShape.of(model),
            Admission.NO_SEARCH,
            PipelineOptions.defaults().withWorkers(options.workers()));
    memory.ifPresent(pipeline::recall);
    progress.report("Checking the sensors", 0);
    Model extended =
        models.addCondition(model, Admission.of(model, pipeline, recordings), options, progress);
    // Calibrating once refuses data with too many gaps now, and not when the condition returns.
    List<List<ZoneTests>> tests = groupTests.prepare(extended);
    tests.get(tests.size() - 1).forEach(zone -> zone.affinity(0, 1));
    return extended;
  }

  @Override
  public Prepared prepare(Model model) {
    List<List<ZoneTests>> tests = groupTests.prepare(model);
    List<TrainedShape> usualShapes = TrainedShape.of(model);
    return new Prepared() {
      @Override
      public Pipeline open(Strategy strategy, PipelineOptions options) {
        return new ZonedPipeline(model, tests, usualShapes, strategy, options);
      }

      @Override
      public void warm(Executor workers, Progress progress) {
        List<ZoneTests> zones = tests.get(0);
        Parallel.map(
            zones.size(),
            workers,
            z -> {
              zones.get(z).warm();
              progress.report("Calibrating", (z + 1.0) / zones.size());
              return z;
            });
      }
    };
  }
}
