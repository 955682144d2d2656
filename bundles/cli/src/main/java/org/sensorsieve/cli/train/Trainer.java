package org.sensorsieve.cli.train;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Wanted;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.core.sort.Nature;

/** Trains or extends one model for each group of tags, and joins them. */
final class Trainer {
  private final Inputs inputs;
  private final FileOptions files;
  private final TrainingOptions options;
  private final Console console;
  private final Set<Skipped> skipped = new LinkedHashSet<>();

  Trainer(Inputs inputs, FileOptions files, TrainingOptions options, Console console) {
    this.inputs = inputs;
    this.files = files;
    this.options = options;
    this.console = console;
  }

  List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  /** A group that cannot be learnt is left out with the reason, unless none can. */
  Model train(TrainingChoices request) {
    Sorting sorting = sort(request);
    List<Model> models = new ArrayList<>();
    List<LeftOut> leftOut = new ArrayList<>(sorting.leftOut());
    List<InputException> refusals = new ArrayList<>();
    for (Sorting.Group group : sorting.groups()) {
      try {
        models.add(train(group, sorting, request));
      } catch (InputException problem) {
        refusals.add(problem);
        group
            .tags()
            .forEach(
                tag ->
                    leftOut.add(
                        new LeftOut(
                            tag,
                            "its group at " + Text.hertz(group.rate()) + " could not be learnt")));
      }
    }
    if (models.isEmpty()) {
      throw refusals.get(0);
    }
    refusals.forEach(
        problem -> console.warn("A group of tags is left out. " + problem.getMessage()));
    Set<String> named =
        models.stream()
            .flatMap(model -> model.sensors().stream())
            .collect(Collectors.toCollection(HashSet::new));
    List<LeftOut> all =
        Stream.concat(
                models.stream().flatMap(model -> model.report().leftOut().stream()),
                leftOut.stream())
            .filter(tag -> named.add(tag.sensor()))
            .toList();
    requireAngles(models);
    return Model.of(
        IntStream.range(0, models.size())
            .mapToObj(g -> withLeftOut(models.get(g), g == 0 ? all : List.of()))
            .toList());
  }

  private void requireAngles(List<Model> models) {
    for (String pattern : options.angles().patterns()) {
      if (models.stream()
          .filter(model -> model.kind() == ModelKind.SLOW)
          .flatMap(model -> model.sensors().stream())
          .noneMatch(new Wildcards(List.of(pattern)).matcher())) {
        throw new InputException(
            "--angles names " + pattern + ", and there is no such slow sensor.");
      }
    }
  }

  /** A group that refuses the data stays as it is, unless all do. */
  Model extend(Model old, List<StateFile> states) {
    List<Model> models = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (Model group : old.groups()) {
      try {
        models.add(extend(group, !old.others().isEmpty(), states.get(models.size()).memory()));
      } catch (InputException problem) {
        refusals.add(problem);
        models.add(group);
      }
    }
    if (refusals.size() == models.size()) {
      throw refusals.get(0);
    }
    refusals.forEach(
        problem -> console.warn("A group of tags stays as it was. " + problem.getMessage()));
    return Model.of(models);
  }

  private Sorting sort(TrainingChoices request) {
    if (request.kind().equals(Optional.of(ModelKind.VIBRATION))) {
      return withoutInputs(request, whole(ModelKind.VIBRATION, 1));
    }
    Profiles profiles = new Profiles(files.find(inputs.files(), Wanted.ALL));
    List<ColumnProfile.Tag> tags = profiles.tags();
    if (tags.isEmpty()) {
      return whole(request.kind().orElse(ModelKind.VIBRATION), 1);
    }
    boolean allSlow = request.kind().isPresent();
    List<String> causes =
        files.named("--inputs", inputs.files(), request.inputs(), profiles.first());
    Sorting sorting = Sorting.of(tags, causes, allSlow);
    if (sorting.groups().isEmpty()) {
      // Too few of any kind: the engine says what is lacking.
      double rate = tags.stream().mapToDouble(ColumnProfile.Tag::rate).max().orElseThrow();
      return whole(
          request
              .kind()
              .orElse(Nature.kindOf(tags.stream().map(ColumnProfile.Tag::nature).toList(), rate)),
          rate);
    }
    List<String> warm =
        files.named("--temperature", inputs.files(), request.temperature(), profiles.first());
    if (sorting.groups().get(0).kind() == ModelKind.SLOW) {
      Sorting withWarmth =
          Sorting.of(
              tags, Stream.concat(causes.stream(), warm.stream()).distinct().toList(), allSlow);
      return withWarmth.groups().isEmpty() ? sorting : withWarmth;
    }
    List<LeftOut> leftOut =
        sorting.leftOut().stream()
            .map(
                tag ->
                    warm.contains(tag.sensor())
                        ? new LeftOut(tag.sensor(), TrainingSet.TEMPERATURE)
                        : tag)
            .toList();
    return withoutInputs(request, new Sorting(sorting.groups(), leftOut));
  }

  private static Sorting withoutInputs(TrainingChoices request, Sorting sorting) {
    if (request.inputs().isPresent()
        && sorting.groups().stream().noneMatch(group -> group.kind() == ModelKind.SLOW)) {
      throw new InputException(
          "--inputs names causes of what slow sensors read, but these sensors vibrate. Leave it out, or give --kind slow.");
    }
    return sorting;
  }

  /** One group, which names no tags and so has all. */
  private static Sorting whole(ModelKind kind, double rate) {
    return new Sorting(List.of(new Sorting.Group(kind, rate, List.of(), List.of())), List.of());
  }

  private Model train(Sorting.Group group, Sorting sorting, TrainingChoices request) {
    boolean slow = group.kind() == ModelKind.SLOW;
    boolean first = group.equals(sorting.groups().get(0));
    // The first group also takes the tags that only later files have.
    Wanted wanted =
        first
            ? Wanted.ALL.except(
                Stream.concat(
                        sorting.groups().stream().flatMap(other -> other.tags().stream()),
                        sorting.leftOut().stream().map(LeftOut::sensor))
                    .filter(tag -> !group.tags().contains(tag))
                    .toList())
            : Wanted.ALL.only(group.tags());
    boolean sorted = slow && !group.tags().isEmpty();
    TrainingSet set =
        new TrainingSet(
            inputs,
            files,
            sorted ? wanted.at(group.kind(), group.rate()) : wanted,
            List.of(),
            group.kind(),
            request.temperature().filter(columns -> !slow),
            console);
    Optional<Double> asked = request.resample().filter(rate -> first || rate < group.rate());
    List<Recording> recordings =
        atOneRate(
            set.recordings(),
            group.kind(),
            asked.or(
                () ->
                    sorted
                        ? Optional.of(Math.min(group.rate(), slowest(set.recordings()).rate()))
                        : Optional.of(slowest(set.recordings()).rate())
                            .filter(unused -> request.anyRates())));
    TrainingOptions own =
        new TrainingOptions(
            options.order(),
            options.supplied(),
            options.workers(),
            group.inputs(),
            options.angles());
    Model model =
        learn(
            set,
            recordings,
            0,
            () -> Services.engine(group.kind()).train(recordings, own, console));
    return withLeftOut(
        model, Stream.concat(set.leftOut().stream(), model.report().leftOut().stream()).toList());
  }

  private Model extend(Model group, boolean mixed, Optional<Memory> memory) {
    Wanted wanted = Wanted.by(group, mixed);
    TrainingSet set =
        new TrainingSet(
            inputs,
            files,
            group.kind() == ModelKind.SLOW ? wanted.at(group.kind(), group.rate()) : wanted,
            group.sensors(),
            group.kind(),
            Optional.empty(),
            console);
    Recording slowest = slowest(set.recordings());
    if (Windowing.tooSlow(slowest.rate(), group)) {
      throw new InputException(
          "%s has %s, which is slower than the model's %s. Train a new model on it."
              .formatted(slowest.name(), Text.hertz(slowest.rate()), Text.hertz(group.rate())));
    }
    List<Recording> recordings =
        set.recordings().stream()
            .map(recording -> Resampler.resample(recording, group.rate(), group.kind()))
            .toList();
    return learn(
        set,
        recordings,
        group.report().badSpans().size(),
        () -> Services.engine(group.kind()).extend(group, recordings, memory, options, console));
  }

  /** The first so many of the model's bad spans are from an earlier training. */
  private Model learn(
      TrainingSet set, List<Recording> recordings, int known, Supplier<Model> work) {
    skipped.addAll(set.skipped());
    console.say(
        "Training on " + set.describe() + " at " + Text.hertz(recordings.get(0).rate()) + "...");
    console.begin();
    try {
      Model model = work.get();
      return model.with(
          model
              .report()
              .withBadSpans(
                  Stream.concat(
                          model.report().badSpans().stream().limit(known),
                          model.report().badSpans().stream().skip(known).map(set::located))
                      .toList()));
    } finally {
      console.finish();
    }
  }

  private static Model withLeftOut(Model model, List<LeftOut> leftOut) {
    return model.with(model.report().withLeftOut(leftOut));
  }

  private static Recording slowest(List<Recording> recordings) {
    return Collections.min(recordings, Comparator.comparingDouble(Recording::rate));
  }

  private static List<Recording> atOneRate(
      List<Recording> recordings, ModelKind kind, Optional<Double> resample) {
    Recording slowest = slowest(recordings);
    Recording fastest = Collections.max(recordings, Comparator.comparingDouble(Recording::rate));
    String cure = "--resample " + Text.number(slowest.rate(), 6);
    if (resample.isEmpty() && !Resampler.sameRate(slowest.rate(), fastest.rate())) {
      throw new InputException(
          "%s has %s, but %s has %s. Give %s to train at the lower rate."
              .formatted(
                  fastest.name(),
                  Text.hertz(fastest.rate()),
                  slowest.name(),
                  Text.hertz(slowest.rate()),
                  cure));
    }
    double rate = resample.orElse(recordings.get(0).rate());
    if (rate > slowest.rate() && !Resampler.sameRate(slowest.rate(), rate)) {
      throw new InputException(
          "%s has only %s, and resampling cannot add what was not measured. Give %s or less."
              .formatted(slowest.name(), Text.hertz(slowest.rate()), cure));
    }
    return recordings.stream().map(recording -> Resampler.resample(recording, rate, kind)).toList();
  }
}
