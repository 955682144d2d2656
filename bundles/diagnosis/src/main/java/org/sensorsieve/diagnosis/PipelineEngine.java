package org.sensorsieve.diagnosis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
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
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.vet.Mask;
import org.sensorsieve.diagnosis.vet.RecordingAxis;
import org.sensorsieve.diagnosis.vet.Vetting;

/**
 * Joins the model service and the group test into training and diagnosis; by itself, of vibration.
 */
@Component
public class PipelineEngine implements Engine {
  /**
   * The shares of the work that are done once the model is identified, and once its data is vetted.
   */
  private static final double IDENTIFIED = 0.5;

  private static final double VETTED = 0.8;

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
    Model model =
        vetted(
            recordings,
            options,
            progress,
            true,
            (data, told) ->
                kind == ModelKind.SLOW
                    ? models.identifyLevels(data, options, told)
                    : models.identify(data, options, told));
    List<ZoneTests> tests = groupTests.prepare(model).get(0);
    record Survey(List<SensorFit> fits, List<String> doubts, Zone calibrated) {}
    AtomicInteger done = new AtomicInteger();
    progress.report("Calibrating", VETTED);
    List<Survey> surveys =
        Parallel.map(
            tests.size(),
            options.workers(),
            z -> {
              Survey survey =
                  new Survey(
                      tests.get(z).coverage(PipelineOptions.defaults()),
                      tests.get(z).doubts(),
                      model.zones().get(z).with(tests.get(z).calibration()));
              progress.report(
                  "Calibrating", VETTED + (1 - VETTED) * done.incrementAndGet() / tests.size());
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
    return model
        .with(surveys.stream().map(Survey::calibrated).toList())
        .with(
            new TrainingReport(
                report.samples(),
                report.modes(),
                ordered,
                report.leftOut(),
                warnings,
                report.badSpans()));
  }

  /**
   * A model of one condition, without the spans in which a sensor was wrong. Its report lists them.
   *
   * @param ownScales false for a further condition, which keeps those of its model
   */
  private Model vetted(
      List<Recording> recordings,
      TrainingOptions options,
      Progress progress,
      boolean ownScales,
      BiFunction<List<Recording>, Progress, Model> identify) {
    RecordingAxis timeline = new RecordingAxis(recordings);
    Model first =
        identify.apply(
            timeline.without(List.of(), List.of(), false),
            (stage, share) -> progress.report(stage, IDENTIFIED * share));
    List<Mask> masks =
        new Vetting(groupTests, trial -> plain(trial, options), options.workers())
            .masks(
                first,
                (stage, share) ->
                    progress.report(stage, IDENTIFIED + (VETTED - IDENTIFIED) * share));
    if (masks.isEmpty()) {
      return first;
    }
    Model clean;
    if (kind == ModelKind.SLOW) {
      clean =
          ownScales
              ? Vetting.rescaled(Vetting.blanked(first, masks))
              : Vetting.blanked(first, masks);
    } else {
      clean =
          identify.apply(
              timeline.without(
                  Vetting.widened(masks, first), first.sensors(), Vetting.canGoWhole(masks, first)),
              (stage, share) -> progress.report(stage, VETTED));
    }
    return clean.with(clean.report().withBadSpans(timeline.spans(masks, first.sensors())));
  }

  /** With the default options, and no strategy. */
  private ZonedPipeline plain(Model model, TrainingOptions options) {
    List<TrainedShape> usualShapes = TrainedShape.of(model);
    return new ZonedPipeline(
        model,
        groupTests.prepare(model),
        usualShapes,
        KindRules.of(model, usualShapes),
        ExtensionCheck.NO_SEARCH,
        PipelineOptions.defaults().withWorkers(options.workers()));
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
    ZonedPipeline pipeline = plain(model, options);
    memory.ifPresent(pipeline::recall);
    progress.report("Checking the sensors", 0);
    Model condition =
        vetted(
            ExtensionCheck.of(model, pipeline, recordings),
            options,
            progress,
            false,
            (data, told) -> {
              Model both = models.addCondition(model, data, options, told);
              return both.withZones(both.added().get(both.added().size() - 1), both.scales())
                  .with(model.report().withBadSpans(List.of()));
            });
    Model extended =
        model
            .adding(condition.zones())
            .with(
                model
                    .report()
                    .withBadSpans(
                        Stream.concat(
                                model.report().badSpans().stream(),
                                condition.report().badSpans().stream())
                            .toList()));
    // Calibrating once refuses data with too many gaps now, and not when the condition returns.
    List<List<ZoneTests>> tests = groupTests.prepare(extended);
    tests.get(tests.size() - 1).forEach(zone -> zone.affinity(0, 1));
    return extended;
  }

  @Override
  public Prepared prepare(Model model) {
    List<List<ZoneTests>> tests = groupTests.prepare(model);
    List<TrainedShape> usualShapes = TrainedShape.of(model);
    KindRules rules = KindRules.of(model, usualShapes);
    return new Prepared() {
      @Override
      public Pipeline open(Strategy strategy, PipelineOptions options) {
        return new ZonedPipeline(model, tests, usualShapes, rules, strategy, options);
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
