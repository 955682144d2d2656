package org.sensorsieve.cli.output;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.Timeline.Span;

/** Tells what a state file keeps of earlier runs as entries of the report's journal. */
final class EarlierRuns {
  private static final int MOST_ENTRIES = 2000;
  private static final String EARLIER = "From an earlier run.";

  private EarlierRuns() {}

  /** The latest entries, newest first and not numbered. */
  static List<JournalRecord> journal(CheckResult before) {
    List<JournalRecord> entries = new ArrayList<>();
    for (SensorResult sensor : before.judged()) {
      String name = sensor.verdict().sensor();
      List<Span> spans = sensor.flagged();
      for (int i = 0; i < spans.size(); i++) {
        Span span = spans.get(i);
        String kind = span.fault().map(fault -> " Kind: " + fault.kind().label() + ".").orElse("");
        entries.add(entry(span.from(), name, Status.FAULTY.label(), EARLIER + kind));
        if (i < spans.size() - 1 || !sensor.isStillFlagged()) {
          entries.add(entry(span.to(), name, "fault ended", EARLIER));
        }
      }
      for (Instant time : before.history().trends().calibration(name).replacements()) {
        entries.add(entry(time, name, "replaced", EARLIER));
      }
    }
    for (Span span : before.history().timeline(List.of()).misfit()) {
      entries.add(entry(span.from(), "", MonitorState.MODEL_NO_LONGER_FITS.label(), EARLIER));
    }
    return entries.stream()
        .sorted(Comparator.comparing(JournalRecord::time).reversed())
        .limit(MOST_ENTRIES)
        .toList();
  }

  private static JournalRecord entry(Instant time, String sensor, String event, String detail) {
    return new JournalRecord(0, time, sensor, event, "", detail);
  }
}
