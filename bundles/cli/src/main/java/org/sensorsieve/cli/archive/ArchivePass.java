package org.sensorsieve.cli.archive;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.archive.DatedEntry.Dating;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/**
 * One pass through an archive. Each recording is cut by itself, so that the result is the same
 * wherever a run ends; only those shorter than a window are joined to the ones that they touch.
 */
final class ArchivePass {
  /** Recordings touch if no more samples than this lie between them: clocks round their times. */
  private static final double TOUCHING = 1.5;

  private final RecordingHistory.Plan plan;
  private final Model model;
  private final Console console;
  private final String purpose;
  private final boolean warns;
  private final Deque<DatedEntry> waiting;
  private final List<FileLedger.Line> lines;
  private final List<Skipped> skipped = new ArrayList<>();
  private final double allBytes;
  private Optional<Instant> end;
  private Standing standing;
  private String firstName = "";
  private double doneBytes;
  private double overlap;
  private double seconds;
  private int read;

  ArchivePass(RecordingHistory.Plan plan, Console console, String purpose, boolean warns) {
    this.plan = plan;
    this.console = console;
    this.purpose = purpose;
    this.warns = warns;
    model = plan.model();
    waiting = new ArrayDeque<>(plan.parts());
    lines = new ArrayList<>(plan.before().lines());
    end = plan.before().end();
    standing = plan.standing();
    allBytes = plan.parts().stream().mapToDouble(part -> part.entry().bytes()).sum();
  }

  void read(Consumer<RecordingHistory.Piece> consumer) {
    console.begin();
    while (!waiting.isEmpty()) {
      Stretch stretch = new Stretch(waiting.element());
      Windowing.read(stretch, model, cut -> consumer.accept(stretch.piece(cut)));
      stretch.settle();
    }
  }

  void skip(Skipped file) {
    if (plan.alone()) {
      throw new InputException(file.reason());
    }
    skipped.add(file);
    if (warns) {
      console.warn("Skipped: " + file.reason());
    }
  }

  RecordingHistory.Coverage coverage(int known) {
    if (read == 0 && plan.before().end().isEmpty()) {
      throw new InputException(
          "None of the files could be checked."
              + (skipped.isEmpty() ? "" : " " + skipped.get(0).reason()));
    }
    String name = read == 1 ? firstName : read == 0 ? "No new data" : Text.count(read, "file");
    return new RecordingHistory.Coverage(
        name, read, known, skipped, overlap, new FileLedger(lines, end, standing));
  }

  private void tell(DatedEntry part, String line) {
    if (warns) {
      if (plan.alone()) {
        console.sayOnce(line);
      } else {
        console.sayOf(part.name(), line);
      }
    }
  }

  private boolean slow() {
    return model.kind() == ModelKind.SLOW;
  }

  private void showProgress() {
    int files = plan.parts().size();
    if (files > 1) {
      console.report(
          purpose + " " + (files - waiting.size()) + " of " + Text.count(files, "file"),
          doneBytes / allBytes);
    } else {
      console.show(() -> purpose + ": " + Text.length(seconds, model) + " of data...");
    }
  }

  /** The next recording, and those that are joined to it. It can be read once. */
  private final class Stretch implements Recording {
    private final DatedEntry first;
    private final TreeMap<Instant, Double> temperatures = new TreeMap<>();
    private final List<DatedEntry> members = new ArrayList<>();
    private final List<FileLedger.Line> pending = new ArrayList<>();
    private Optional<Instant> reached = end;
    private Standing left = standing;
    private String name = "";
    private long rows;
    private boolean judged;

    Stretch(DatedEntry first) {
      this.first = first;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<String> sensors() {
      return slow() ? model.sensors() : first.sensors();
    }

    @Override
    public double rate() {
      return first.rate();
    }

    @Override
    public void read(int length, Consumer<Window> consumer) {
      do {
        DatedEntry part = waiting.remove();
        showProgress();
        try {
          add(part, length, consumer);
        } catch (InputException problem) {
          skip(Skipped.of(part.name(), problem));
          return;
        } finally {
          doneBytes += part.entry().bytes();
        }
      } while (Math.max(rows / rate(), spanned()) < model.window() / model.rate()
          && joins(waiting.peek()));
    }

    private boolean joins(@Nullable DatedEntry next) {
      return next != null
          && rows > 0
          && (slow() || next.sensors().equals(sensors()))
          && Windowing.sameRate(next.rate(), rate())
          && late(next) <= Math.max(TOUCHING, bridged() * next.rate())
          && (late(next) >= -TOUCHING || next.dating() == Dating.CONTENT);
    }

    /** The seconds between two files that levels can do without, as in a window. */
    private double bridged() {
      return slow() ? model.frame() / model.rate() : 0;
    }

    /** The samples by which a recording begins after the history's end. */
    private double late(DatedEntry part) {
      return reached.map(time -> Times.seconds(time, part.start()) * part.rate()).orElse(0.0);
    }

    private void add(DatedEntry part, int length, Consumer<Window> consumer) {
      if (Times.isAhead(part.start()) && reached.filter(time -> !Times.isAhead(time)).isPresent()) {
        throw new InputException(
            "%s is dated %s, which is still to come. Mend its times, or check it by itself."
                .formatted(part.name(), part.start()));
      }
      FileLedger.Stamp stamp = FileLedger.Stamp.of(part.entry());
      Recording recording = part.entry().open(warning -> tell(part, "Warning: " + warning));
      if (!recording.sensors().equals(part.sensors())) {
        throw new InputException(part.name() + " changed while it was checked. Check it again.");
      }
      Handover handover = new Handover(left, part, recording, slow() ? model.sensors() : List.of());
      ModelMatch.remarks(recording, model, handover, plan.alone() && plan.picked())
          .forEach(line -> tell(part, line));
      Optional<FileLedger.Line> grown =
          plan.before().line(stamp).filter(line -> RowDigest.beginAs(part, line));
      boolean exact = part.dating() == Dating.CONTENT;
      long repeated =
          exact
              ? Math.max(0, Math.round(-late(part)))
              : grown.map(FileLedger.Line::rows).orElse(0L);
      Instant before = reached.orElse(Instant.MIN);
      Instant start = exact ? part.start() : placed(part, repeated, grown.isPresent());
      Duration shift = Duration.between(part.count(), start);
      readTemperatures(part, shift);
      RowDigest taken = new RowDigest();
      try {
        recording.read(
            length,
            window -> {
              int from = (int) Math.max(0, Math.min(window.length(), repeated - taken.count()));
              taken.add(window);
              Window filled = slow() ? handover.fill(window) : window;
              if (from < window.length()) {
                Window fresh = from == 0 ? filled : filled.slice(from, window.length());
                pass(fresh.startingAt(fresh.start().plus(shift)), consumer);
              }
            });
      } finally {
        if (taken.count() > repeated) {
          name = members.isEmpty() ? recording.name() : name;
          members.add(part);
          left = slow() ? handover.after() : left;
          pending.add(taken.line(stamp, start, part.rate()));
          overlap += grown.isPresent() ? 0 : repeated / part.rate();
        }
      }
      if (taken.count() <= repeated) {
        lines.add(taken.line(stamp, grown.map(FileLedger.Line::start).orElse(start), part.rate()));
        if (grown.isEmpty()) {
          throw taken.count() == 0
              ? new InputException(ModelMatch.tooLittle(recording.name(), 0, model))
              : tooEarly(part);
        }
      }
      long passedOver =
          Math.min(taken.count(), repeated)
              - grown.map(FileLedger.Line::rows).orElse(Long.MAX_VALUE);
      if (passedOver > 0
          && Times.seconds(grown.orElseThrow().end(), before) * part.rate() > TOUCHING) {
        throw new InputException(
            "%s has grown by %s before %s, up to which other files were checked. Check it by itself to judge them."
                .formatted(part.name(), Text.count(passedOver, "row"), before));
      }
    }

    /** A time that is only a name or a count yields to the history: no sample is dropped for it. */
    private Instant placed(DatedEntry part, long repeated, boolean grown) {
      double unread = repeated / part.rate();
      Instant latest =
          part.dating() == Dating.DAY
              ? part.start().plus(Duration.ofDays(1)).minusNanos(1)
              : part.start();
      if (part.dating() != Dating.NONE && !grown && latest.isBefore(plan.lastNamed())) {
        throw tooEarly(part);
      }
      return reached
          .filter(time -> Times.seconds(part.start(), time) > unread)
          .map(time -> Times.after(time, -unread))
          .orElse(part.start());
    }

    private InputException tooEarly(DatedEntry part) {
      return new InputException(
          "%s lies before %s, up to which other files were checked. Unless it is a copy, check it by itself, or give --zone if its times are local."
              .formatted(part.name(), reached.orElseThrow()));
    }

    private void readTemperatures(DatedEntry part, Duration shift) {
      try {
        temperatures.putAll(plan.temperatures().means(part, model.window() / model.rate(), shift));
      } catch (InputException problem) {
        if (plan.alone()) {
          throw problem;
        }
        tell(part, "Warning: Checked without a temperature: " + problem.getMessage());
      }
    }

    private void pass(Window window, Consumer<Window> consumer) {
      rows += window.length();
      seconds += window.length() / window.rate();
      reached = Optional.of(window.time(window.length()));
      consumer.accept(window);
      showProgress();
    }

    RecordingHistory.Piece piece(Cut cut) {
      judged |= cut.judgeable();
      Map.Entry<Instant, Double> known =
          temperatures.floorEntry(cut.window().time(cut.window().length() / 2));
      return new RecordingHistory.Piece(cut, known == null ? Double.NaN : known.getValue());
    }

    private double spanned() {
      return pending.isEmpty() || bridged() == 0
          ? 0
          : Times.seconds(pending.get(0).start(), pending.get(pending.size() - 1).end());
    }

    /** Enters the recordings. Too short an end is left for a later run, when more may have come. */
    void settle() {
      long samples = Math.round(Math.max(rows / rate(), spanned()) * model.rate());
      if (judged || !waiting.isEmpty() || samples >= model.shortestWindow()) {
        lines.addAll(pending);
        end = reached;
        standing = left;
      }
      if (judged) {
        firstName = read == 0 ? name : firstName;
        read += members.size();
        return;
      }
      for (DatedEntry member : members) {
        String called = plan.alone() ? name : member.name();
        if (skipped.isEmpty() || !skipped.get(skipped.size() - 1).file().equals(member.name())) {
          skip(new Skipped(member.name(), ModelMatch.tooLittle(called, samples, model)));
        }
      }
    }
  }
}
