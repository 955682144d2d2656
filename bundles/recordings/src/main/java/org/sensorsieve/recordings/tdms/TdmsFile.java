package org.sensorsieve.recordings.tdms;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.ChannelSet;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;

/** An NI TDMS file: each numeric channel is a sensor. */
public final class TdmsFile {
  private TdmsFile() {}

  public static boolean recognises(String head) {
    return head.startsWith("TDSm");
  }

  public static Recording open(Input file) throws IOException {
    Input input = file.bySample();
    List<TdmsObject> objects;
    try (TdmsScanner scanner = new TdmsScanner(input)) {
      objects = scanner.scan(run -> {});
    }
    Map<List<String>, TdmsObject> byParts = new HashMap<>();
    objects.forEach(object -> byParts.put(object.parts(), object));
    Function<TdmsObject, List<TdmsObject>> above =
        object ->
            Stream.of(object.parts().subList(0, 1), List.<String>of())
                .map(byParts::get)
                .filter(Objects::nonNull)
                .toList();
    List<TdmsObject> read =
        objects.stream()
            .filter(
                o ->
                    o.samples > 0
                        && o.parts().size() == 2
                        && o.type().filter(type -> type.kind() != TdmsType.Kind.OTHER).isPresent())
            .toList();
    if (read.isEmpty()) {
      throw input.error("It is a TDMS file without numeric channels.");
    }
    List<Channel> channels =
        read.stream().map(object -> object.channel(role(object), above.apply(object))).toList();
    boolean timed =
        channels.stream()
            .anyMatch(
                channel ->
                    channel.role() == Channel.Role.UTC || ColumnNames.isTime(channel.name()));
    // LabVIEW writes a step of 1 where it was given none.
    channels =
        channels.stream()
            .map(channel -> timed && channel.rate() == 1 ? channel.withoutRate() : channel)
            .toList();
    return ChannelSet.open(
        input,
        channels,
        targets -> {
          Map<String, Target> byPath = new HashMap<>();
          Map<String, NavigableMap<Long, DoubleUnaryOperator>> scalings = new HashMap<>();
          targets.forEach((index, target) -> byPath.put(read.get(index).path, target));
          targets.forEach(
              (index, target) -> {
                TdmsObject object = read.get(index);
                scalings.put(
                    object.path,
                    scalings(
                        input, object, isClock(object) ? List.of() : above.apply(object), target));
              });
          try (TdmsScanner scanner = new TdmsScanner(input)) {
            scanner.scan(
                run -> {
                  Target target = byPath.get(run.object().path);
                  NavigableMap<Long, DoubleUnaryOperator> scaling = scalings.get(run.object().path);
                  if (target != null && scaling != null) {
                    scanner.copy(run, target, scaling.floorEntry(run.object().samples).getValue());
                  }
                });
          }
        });
  }

  /** A scale that is not supported matters only if its channel is read. */
  private static NavigableMap<Long, DoubleUnaryOperator> scalings(
      Input input, TdmsObject channel, List<TdmsObject> above, Target target) {
    try {
      return channel.scalings(input, above);
    } catch (InputException unsupported) {
      if (!target.isPreview()) {
        throw unsupported;
      }
      return new TreeMap<>(Map.of(0L, raw -> Double.NaN));
    }
  }

  private static boolean isClock(TdmsObject channel) {
    return role(channel) != Channel.Role.NUMBERS || ColumnNames.isTime(channel.parts().get(1));
  }

  private static Channel.Role role(TdmsObject channel) {
    return switch (channel.type().orElseThrow().kind()) {
      case TIME -> Channel.Role.UTC;
      case NUMBER -> Channel.Role.NUMBERS;
      case FLAG, OTHER -> Channel.Role.AUXILIARY;
    };
  }
}
