package org.sensorsieve.core.control;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.TrainingReport;

/** Writes the operator's view of a checked file as one self-contained page. */
public interface ReportWriter {
  /**
   * What a check found.
   *
   * @param title names the data and the model
   * @param zone in which times are shown
   * @param status with the details, holds each sensor's verdict for all the data
   * @param notes what went unchecked
   * @param slowSigmas the sigma of each slow sensor
   */
  record Report(
      String title,
      ZoneId zone,
      MonitorStatus status,
      List<SensorDetail> details,
      List<JournalRecord> journal,
      TrainingReport model,
      StructureHistory structure,
      Timeline timeline,
      List<Diagnosis.CommonFault> commonFaults,
      double gainTolerance,
      List<String> notes,
      Map<String, Size> slowSigmas) {
    public Report {
      details = List.copyOf(details);
      journal = List.copyOf(journal);
      commonFaults = List.copyOf(commonFaults);
      notes = List.copyOf(notes);
      slowSigmas = Map.copyOf(slowSigmas);
    }
  }

  /** Replaces the file whole or not at all. */
  void write(Report report, Path file) throws IOException;
}
