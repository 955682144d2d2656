package org.sensorsieve.core.control;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.model.TrainingReport;

/** Writes the operator's view of a checked file as one self-contained page. */
public interface ReportWriter {
  /** Writes the page; the status and the details hold each sensor's verdict for the whole file. */
  void write(
      MonitorStatus status,
      List<SensorDetail> details,
      List<JournalEntry> journal,
      TrainingReport model,
      Path file)
      throws IOException;
}
