package org.sensorsieve.recordings.csmip;

import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.ChannelSet;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TextFile;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.StatedStep;

/**
 * The corrected accelerations of a V2 file, which holds one channel or several after each other.
 * Velocities and displacements are derived from them, and are left out.
 */
public final class CsmipFile {
  private static final Pattern OPENING = Pattern.compile("(?i)\\s*corrected accelerogram");
  private static final Pattern UNCORRECTED =
      Pattern.compile("(?i)\\s*(uncorrected accelerogram|response and fourier amplitude spectra)");
  private static final Pattern RECORDER_CHANNEL = Pattern.compile("(?i)\\bchan +(\\d{1,4})\\b");
  private static final Pattern STATION_CHANNEL = Pattern.compile("(?i)sta chn: *(\\d{1,4})");
  private static final Pattern START =
      Pattern.compile(
          "(?i)(?:start|trigger) time: *([\\d/ ]{6,10}), *([\\d: .]{7,12}) *(UTC|GMT|[A-Z][SD]T)");
  private static final Pattern VALUES =
      Pattern.compile(
          "(?i) *(\\d{1,9}) +points of accel data equally spaced at +([\\d.]+) +sec(?:.*\\bin +([\\w/]+))?(?:.*\\(\\d+f([1-9]\\d?)\\.\\d+\\))?.*");
  private static final int USUAL_WIDTH = 10;
  private static final int LONGEST_LINE = 200;

  private final Input input;
  private final Reader reader;
  private final CharBuffer buffer = CharBuffer.allocate(1 << 16).limit(0);
  private long line;

  private CsmipFile(TextFile file, Reader reader) {
    this.reader = reader;
    input = file.input();
  }

  public static boolean recognises(String head) {
    return OPENING.matcher(head).lookingAt() || UNCORRECTED.matcher(head).lookingAt();
  }

  public static Recording open(TextFile file) throws IOException {
    if (UNCORRECTED.matcher(file.head()).lookingAt()) {
      throw file.input()
          .error(
              "It is a CSMIP V1 or V3 file. Name the record's V2 file, which holds the corrected accelerations.");
    }
    List<Channel> channels = scan(file, Map.of());
    if (channels.isEmpty()) {
      throw file.input()
          .error(
              "It begins as a CSMIP V2 file, but has no accelerations. It is damaged or cut short.");
    }
    // Recorders of one station trigger by themselves, and each states its start.
    return ChannelSet.open(file.input(), channels, targets -> scan(file, targets), true);
  }

  private static List<Channel> scan(TextFile file, Map<Integer, Target> targets)
      throws IOException {
    try (Reader reader = file.open()) {
      return new CsmipFile(file, reader).channels(targets);
    }
  }

  private List<Channel> channels(Map<Integer, Target> targets) throws IOException {
    List<Channel> channels = new ArrayList<>();
    int number = 0;
    double start = 0;
    long useful = 0;
    for (String text = readLine(); text != null; text = readLine()) {
      SizeLimits.checkIdle(input, line, line - useful, useful);
      if (text.chars().noneMatch(Character::isLetter)) {
        continue;
      }
      if (OPENING.matcher(text).lookingAt()) {
        number = first(RECORDER_CHANNEL, text).orElse(channels.size() + 1);
        start = 0;
      }
      number = first(STATION_CHANNEL, text).orElse(number);
      Matcher started = START.matcher(text);
      if (started.find()) {
        start =
            Stamp.parse(
                    started.group(1).replace(" ", "")
                        + " "
                        + started.group(2).replace(" ", "")
                        + " "
                        + started.group(3))
                .map(stamp -> stamp.epoch("mdy"))
                .filter(Epochs::isDate)
                .orElse(0.0);
      }
      Matcher values = VALUES.matcher(text);
      if (values.matches()) {
        long count = Long.parseLong(values.group(1));
        double rate = StatedStep.of(values.group(2), 1).rate();
        if (count == 0 || Double.isNaN(rate)) {
          throw input.error(line, "The number of points or their spacing is damaged.");
        }
        long first = line;
        readValues(
            count,
            values.group(4) == null ? USUAL_WIDTH : Integer.parseInt(values.group(4)),
            targets.get(channels.size()));
        useful += line - first;
        channels.add(
            Channel.unbroken(
                "",
                String.format(Locale.ROOT, "ch%02d", number),
                Channel.Role.NUMBERS,
                count,
                rate,
                start,
                Objects.requireNonNullElse(values.group(3), "")));
        SizeLimits.checkWidth(input, channels.size(), "channels");
      }
    }
    return channels;
  }

  private static Optional<Integer> first(Pattern number, String text) {
    return number
        .matcher(text)
        .results()
        .findFirst()
        .map(found -> Integer.parseInt(found.group(1)));
  }

  /** Fields have a fixed width, and may touch. One that overflowed is all stars. */
  private void readValues(long count, int width, @Nullable Target target) throws IOException {
    long declared = line;
    for (long sample = 0; sample < count; ) {
      String text = Objects.requireNonNullElse(readLine(), "").stripTrailing();
      for (int at = 0; sample < count && (at == 0 || at < text.length()); at += width) {
        String field = at + width > text.length() ? "" : text.substring(at, at + width).strip();
        double value = Numbers.POINT.parse(field);
        if (Double.isNaN(value) && !field.matches("\\*+")) {
          throw input.error(
              line,
              "Line "
                  + declared
                  + " declares "
                  + count
                  + " values, but value "
                  + (sample + 1)
                  + " is not there. The file is damaged or cut short.");
        }
        if (target != null) {
          target.put(sample, value);
        }
        sample++;
      }
    }
  }

  private @Nullable String readLine() throws IOException {
    StringBuilder text = new StringBuilder();
    int c = next();
    if (c < 0) {
      return null;
    }
    line++;
    for (; c >= 0 && c != '\n'; c = next()) {
      if (text.length() > LONGEST_LINE) {
        throw input.error(line, "The line is too long for a CSMIP file.");
      }
      if (c != '\r' && c != 0) {
        text.append((char) c);
      }
    }
    return text.toString();
  }

  private int next() throws IOException {
    if (!buffer.hasRemaining()) {
      buffer.clear().limit(Math.max(0, reader.read(buffer.array(), 0, buffer.capacity())));
    }
    return buffer.hasRemaining() ? buffer.get() : -1;
  }
}
