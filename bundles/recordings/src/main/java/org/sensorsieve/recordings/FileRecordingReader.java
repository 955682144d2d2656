package org.sensorsieve.recordings;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;

/** Tells a file's format by its content, and opens it. */
@Component
public final class FileRecordingReader implements RecordingReader {
  private record Single(Path file, Map<String, String> options) implements Entry {
    @Override
    public String name() {
      return file.toString();
    }

    @Override
    public List<Path> files() {
      return List.of(file);
    }

    @Override
    public long bytes() {
      return file.toFile().length();
    }

    @Override
    public Recording open(Consumer<String> warnings) {
      return new FileRecordingReader().open(file, options, warnings);
    }
  }

  @Override
  public List<Entry> find(List<Path> files, Map<String, String> options) {
    return files.stream().<Entry>map(file -> new Single(file, options)).toList();
  }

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
