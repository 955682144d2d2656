package org.sensorsieve.recordings;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.recordings.archive.RecordingFinder;
import org.sensorsieve.recordings.archive.Zips;
import org.sensorsieve.recordings.csmip.CsmipFile;
import org.sensorsieve.recordings.hdf5.Hdf5File;
import org.sensorsieve.recordings.historian.HistorianExport;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.TextFile;
import org.sensorsieve.recordings.input.UnitNames;
import org.sensorsieve.recordings.matlab.MatlabFile;
import org.sensorsieve.recordings.numpy.NumpyFile;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.Table;
import org.sensorsieve.recordings.tdms.TdmsFile;
import org.sensorsieve.recordings.traces.TraceFile;
import org.sensorsieve.recordings.uff.UffFile;
import org.sensorsieve.recordings.wide.WideTable;

/** Tells a file's format by its content, and opens it. */
public final class FileRecordingReader implements RecordingReader {
  @Override
  public List<Entry> find(List<Path> files, Map<String, String> options) {
    return new RecordingFinder(input -> UnitNames.completed(open(input)), options).find(files);
  }

  @Override
  public Recording open(Path file, Map<String, String> options, Consumer<String> warnings) {
    List<Entry> found = find(List.of(file), options);
    if (found.size() > 1) {
      throw new InputException(
          file
              + ": It holds "
              + found.size()
              + " recordings, and this command takes one. Unpack it, and name one of them.");
    }
    return found.get(0).open(warnings);
  }

  private static Recording open(Input input) {
    try {
      byte[] bytes = input.head();
      String head = new String(bytes, StandardCharsets.ISO_8859_1);
      if (TdmsFile.recognises(head)) {
        return TdmsFile.open(input);
      }
      if (Hdf5File.recognises(head)) {
        return Hdf5File.open(input, head);
      }
      if (MatlabFile.recognises(head)) {
        return MatlabFile.open(input);
      }
      if (NumpyFile.recognises(head)) {
        return NumpyFile.open(input);
      }
      if (Zips.recognises(head)) {
        return openZip(input);
      }
      return UffFile.recognises(head)
          ? UffFile.open(new TextFile(input, StandardCharsets.ISO_8859_1, 0, head))
          : openText(TextFile.of(input, bytes));
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
  }

  /** Opens a zip that was not taken apart into its recordings. */
  private static Recording openZip(Input input) throws IOException {
    List<String> members = Zips.members(input.source());
    if (NumpyFile.isNpz(input.source(), members)) {
      return NumpyFile.open(input, members);
    }
    throw input.error(
        members.isEmpty()
            ? "It is an empty zip."
            : Zips.isDocument(members)
                ? "It is a workbook or another document. Save the sheet as CSV."
                : "It is a zip that lies too deep in others, or is not named .zip. Unpack it.");
  }

  private static Recording openText(TextFile text) throws IOException {
    if (UffFile.recognises(text.head())) {
      return UffFile.open(text);
    }
    if (TraceFile.recognises(text.head())) {
      return TraceFile.open(text);
    }
    if (CsmipFile.recognises(text.head())) {
      return CsmipFile.open(text);
    }
    Columns columns = new Columns(Table.of(text));
    Optional<Recording> export = HistorianExport.open(columns);
    return export.isPresent() ? export.get() : WideTable.open(columns);
  }
}
