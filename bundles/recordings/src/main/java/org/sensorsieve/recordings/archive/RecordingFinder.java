package org.sensorsieve.recordings.archive;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.recordings.input.ByteSource;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.OpenZips;
import org.sensorsieve.recordings.input.ReadOptions;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.time.Joined;

/** The recordings in a list of files. */
public final class RecordingFinder {
  /** Options that are about a whole recording, and would be wrong for one channel's file. */
  private static final Set<String> OF_THE_WHOLE = Set.of("sensors", "expected", "only");

  private final Function<Input, Recording> formats;
  private final Map<String, String> given;
  private final ReadOptions options;
  private final ReadOptions ofAChannel;

  /** An archive whose files, one by one, are opened by the given function. */
  public RecordingFinder(Function<Input, Recording> formats, Map<String, String> given) {
    this.formats = formats;
    this.given = Map.copyOf(given);
    options = ReadOptions.of(given);
    Map<String, String> partial = new HashMap<>(given);
    partial.keySet().removeAll(OF_THE_WHOLE);
    ofAChannel = ReadOptions.of(partial);
  }

  public List<RecordingReader.Entry> find(List<Path> files) {
    List<Zips.Stored> all = new ArrayList<>();
    OpenZips zips = new OpenZips();
    files.stream()
        .distinct()
        .forEach(
            file ->
                Zips.unfold(
                    new Zips.Stored(ByteSource.of(file, zips), file.toFile().length()), all));
    Set<String> paths = all.stream().map(file -> file.source().path()).collect(Collectors.toSet());
    List<Zips.Stored> wanted =
        all.stream()
            .filter(file -> !FileNames.isCompanion(file.source(), paths))
            .distinct()
            .toList();
    if (wanted.isEmpty()) {
      wanted = all;
    }
    Collection<List<ChannelFiles.Member>> sets =
        options.channelFiles().isEmpty()
            ? ChannelFiles.found(
                wanted, source -> formats.apply(new Input(source, ofAChannel, warning -> {})))
            : ChannelFiles.byPattern(wanted, options.channelFiles());
    if (sets.isEmpty() && !options.channelFiles().isEmpty() && !wanted.isEmpty()) {
      throw new InputException(
          "--channel-files "
              + Input.quote(options.channelFiles())
              + " fits none of the files, of which the first is "
              + wanted.get(0).source().path()
              + ".");
    }
    Map<Zips.Stored, RecordingReader.Entry> ofSets = new HashMap<>();
    for (List<ChannelFiles.Member> set : sets) {
      RecordingReader.Entry entry = new SetEntry(set);
      set.forEach(member -> ofSets.put(member.file(), entry));
    }
    return wanted.stream()
        .map(file -> ofSets.getOrDefault(file, new FileEntry(file)))
        .distinct()
        .toList();
  }

  private abstract class StoredEntry implements RecordingReader.Entry {
    private volatile Optional<ZoneOffset> offset = Optional.empty();

    @Override
    public Optional<ZoneOffset> offset() {
      return offset;
    }

    Recording read(Input input) {
      Recording recording = formats.apply(input);
      offset = input.offset();
      return recording;
    }
  }

  private final class FileEntry extends StoredEntry {
    private final Zips.Stored file;

    FileEntry(Zips.Stored file) {
      this.file = file;
    }

    @Override
    public String name() {
      return file.source().path();
    }

    @Override
    public List<Path> files() {
      return List.of(file.source().file());
    }

    @Override
    public long bytes() {
      return file.bytes();
    }

    @Override
    public Recording open(Consumer<String> warnings) {
      return byRate(warnings).whole(new Input(file.source(), options, warnings));
    }

    @Override
    public List<Recording> openByRate(Consumer<String> warnings) {
      return byRate(warnings).parts();
    }

    private ByRate byRate(Consumer<String> warnings) {
      return new ByRate(chosen -> read(new Input(file.source(), chosen, warnings)), given);
    }
  }

  private final class SetEntry extends StoredEntry {
    private final List<ChannelFiles.Member> members;

    SetEntry(List<ChannelFiles.Member> members) {
      this.members = members;
    }

    @Override
    public String name() {
      return first().path() + others();
    }

    private ByteSource first() {
      return members.get(0).file().source();
    }

    private String others() {
      return members.size() == 1 ? "" : " and " + (members.size() - 1) + " more";
    }

    @Override
    public List<Path> files() {
      return members.stream().map(member -> member.file().source().file()).distinct().toList();
    }

    @Override
    public long bytes() {
      return members.stream().mapToLong(member -> member.file().bytes()).sum();
    }

    @Override
    public Recording open(Consumer<String> warnings) {
      return new ByRate(chosen -> join(chosen, warnings), given).whole(input(options, warnings));
    }

    @Override
    public List<Recording> openByRate(Consumer<String> warnings) {
      return new ByRate(chosen -> join(chosen, warnings), given).parts();
    }

    private Input input(ReadOptions chosen, Consumer<String> warnings) {
      return new Input(first(), chosen, warnings).named(first().name() + others());
    }

    private Recording join(ReadOptions chosen, Consumer<String> warnings) {
      Input input = input(chosen, warnings);
      SizeLimits.checkWidth(input, members.size(), "channels");
      List<Recording> parts = new ArrayList<>();
      List<String> names = new ArrayList<>();
      List<Integer> owners = new ArrayList<>();
      for (ChannelFiles.Member member : members) {
        Recording part = read(new Input(member.file().source(), ofAChannel, warnings));
        for (String sensor : part.sensors()) {
          names.add(
              member.label().isEmpty()
                  ? sensor
                  : part.sensors().size() == 1 ? member.label() : member.label() + "/" + sensor);
          owners.add(parts.size());
        }
        parts.add(part);
      }
      List<String> unique = Selection.numbered(names);
      int[] picked = Selection.of(input, unique);
      // Only the files that are needed must agree in their rate.
      List<Integer> needed =
          Arrays.stream(picked).mapToObj(owners::get).distinct().sorted().toList();
      List<String> joined =
          IntStream.range(0, unique.size())
              .filter(s -> needed.contains(owners.get(s)))
              .mapToObj(unique::get)
              .toList();
      Recording all = Joined.of(input, joined, needed.stream().map(parts::get).toList(), true);
      List<String> sensors = Selection.names(unique, picked);
      return all.pick(sensors, sensors.stream().mapToInt(joined::indexOf).toArray());
    }
  }
}
