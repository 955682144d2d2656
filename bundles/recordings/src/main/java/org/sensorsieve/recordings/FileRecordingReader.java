package org.sensorsieve.recordings;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;

/** Tells a file's format by its content, and opens it. */
@Component
public final class FileRecordingReader implements RecordingReader {
  @Override
  public Recording open(Path file, Map<String, String> options, Consumer<String> warnings) {
    Input input = new Input(file, ReadOptions.of(options), warnings);
    try {
      byte[] head = input.head();
      if (TdmsFile.recognises(head)) {
        return TdmsFile.open(input);
      }
      TextFile text = TextFile.of(input, head);
      if (UffFile.recognises(text)) {
        return UffFile.open(text);
      }
      Table table = Table.of(text);
      Columns columns = new Columns(table);
      Optional<Recording> export = HistorianExport.open(columns);
      return export.isPresent() ? export.get() : WideTable.open(columns);
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
  }
}
