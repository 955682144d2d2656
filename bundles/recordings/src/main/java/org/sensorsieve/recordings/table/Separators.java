package org.sensorsieve.recordings.table;

import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.TextFile;
import org.sensorsieve.recordings.time.Stamp;

/** Finds what parts the cells of a table. */
final class Separators {
  private static final Pattern DECLARED =
      Pattern.compile("\"?sep=([^\"\\r\\n])", Pattern.CASE_INSENSITIVE);
  private static final int LINES = 30;
  private static final int CHARACTERS = 20_000;

  private Separators() {}

  /** The user's, the one on Excel's first line, or the one that yields most numbers and times. */
  static RowCursor.Syntax of(TextFile file) throws IOException {
    Optional<Character> given = file.input().options().separator();
    if (given.isPresent()) {
      return syntax(file, given.get());
    }
    Matcher declared = DECLARED.matcher(file.head());
    if (declared.lookingAt()) {
      return syntax(file, declared.group(1).charAt(0));
    }
    List<String> lines = lastLines(file.head());
    char best = ',';
    double bestScore = 0;
    for (char candidate : "\t;|, ".toCharArray()) {
      // Spaces also part the words of titles and comments, so they must win clearly.
      double score = score(file.input(), lines, candidate) * (candidate == ' ' ? 0.6 : 1);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return syntax(file, best);
  }

  private static RowCursor.Syntax syntax(TextFile file, char separator) {
    boolean padded =
        separator != ' ' && separator != '\t' && file.head().contains(separator + " \"");
    return new RowCursor.Syntax(separator, padded, Set.of());
  }

  private static List<String> lastLines(String head) {
    List<String> lines =
        head.lines().filter(line -> line.chars().anyMatch(Character::isDigit)).toList();
    return lines.subList(Math.max(0, lines.size() - LINES), lines.size()).stream()
        .map(line -> line.substring(0, Math.min(line.length(), CHARACTERS)).replace("\"", "\0"))
        .toList();
  }

  /** The characters that fall into numbers and times; none if most lines are not split at all. */
  private static long score(Input input, List<String> lines, char separator) throws IOException {
    if (2 * lines.stream().filter(line -> line.indexOf(separator) >= 0).count() < lines.size()) {
      return 0;
    }
    long score = 0;
    StringReader text = new StringReader(String.join("\n", lines));
    try (RowCursor rows =
        new RowCursor(input, text, new RowCursor.Syntax(separator, false, Set.of()))) {
      while (rows.next()) {
        for (int column = 0; column < rows.filled() && rows.size() > 1; column++) {
          String cell = rows.cell(column);
          if (!cell.endsWith(",")
              && (Numbers.isNumber(cell)
                  || Stamp.parse(cell).isPresent()
                  || Units.of(cell).isPresent())) {
            score += cell.length() + 1;
          }
        }
      }
    }
    return score;
  }
}
