package org.sensorsieve.cli.archive;

import java.util.ArrayList;
import java.util.List;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.data.InputException;

/**
 * A file of which some or all went unused.
 *
 * @param reason one or two sentences that name the file
 */
public record Skipped(String file, String reason) {
  /** More would bury the result. Each has a warning of its own. */
  private static final int MOST_LINES = 20;

  /** Names the file by its whole path, since an archive may have one name in many folders. */
  public static Skipped of(String file, InputException problem) {
    String reason = String.valueOf(problem.getMessage());
    String name = file.replaceFirst("(?s).*[/\\\\]", "");
    if (reason.contains(file)) {
      return new Skipped(file, reason);
    }
    return new Skipped(
        file, file + (reason.startsWith(name) ? reason.substring(name.length()) : ": " + reason));
  }

  /** For a result that people read. */
  public static List<String> lines(List<Skipped> files) {
    List<String> lines = new ArrayList<>();
    files.stream().limit(MOST_LINES).forEach(file -> lines.add("Skipped: " + file.reason()));
    if (files.size() > MOST_LINES) {
      lines.add("Skipped " + Text.count(files.size(), "file") + " in all.");
    }
    return lines;
  }
}
