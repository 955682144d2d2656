package org.sensorsieve.recordings.archive;

import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sensorsieve.recordings.input.ByteSource;

/** What the names of files say about them. */
final class FileNames {
  private static final Pattern COMPANION =
      Pattern.compile(
          "(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|~\\$[^/]*|(readme|licen[cs]e|copying|checksums?|md5sums?|sha\\d*sums?)(\\.[^/]*)?|thumbs\\.db"
              + "|[^/]*\\.(tdms_index|v3|png|jpe?g|gif|svg|tiff?|bmp|pdf|docx?|md|html?|xml|json|ya?ml|ini|cfg|py|m|ipynb|md5|sha\\d*|model))");

  /** A date, perhaps with a time, or the number of a run. */
  private static final Pattern OF_THE_RECORD =
      Pattern.compile(
          "(?i)(?<!\\d)(\\d{4}[-_.]\\d\\d[-_.]\\d\\d|\\d\\d[-_.]\\d\\d[-_.]\\d{4}|\\d{6,})([-_ T.]?\\d\\d([-_.:h]?\\d\\d){1,2}Z?(?!\\d))?"
              + "|(?<![a-z])(run|test|record|rec|event|part|trial|day|file)[-_ ]?\\d+");

  private static final Pattern EXTENSION = Pattern.compile("(?i)(\\.[a-z][a-z0-9]{0,4})?(\\.gz)?$");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final String BREAKS = "[-_ .]+";

  private static final Pattern FIRST_WORD =
      Pattern.compile("(?<word>[^-_ .]+)" + BREAKS + "(?<rest>\\p{L}.*)");
  private static final Pattern LAST_WORD = Pattern.compile("(?<rest>.+)[-_ .](?<word>[^-_ .]+)");

  private FileNames() {}

  /**
   * Whether a file only accompanies recordings. Uncorrected strong motion does beside the
   * corrected.
   */
  static boolean isCompanion(ByteSource source, Set<String> paths) {
    String own =
        source.members().isEmpty()
            ? source.leaf()
            : source.members().get(source.members().size() - 1);
    String path = source.path();
    return COMPANION.matcher(own).matches()
        || (path.matches("(?s).*\\.[vV]1")
            && paths.contains(path.substring(0, path.length() - 1) + "2"));
  }

  /** The path with "/" between its parts, on any system. */
  static String path(ByteSource source) {
    return source.path().replace(File.separatorChar, '/');
  }

  static String folder(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  static String leaf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static String stem(ByteSource source) {
    return EXTENSION.matcher(source.leaf()).replaceFirst("");
  }

  static String extension(ByteSource source) {
    return source.leaf().substring(stem(source).length()).toLowerCase(Locale.ROOT);
  }

  /** The parts of a name that tell one recording from the next. */
  static String ofTheRecord(String stem) {
    return OF_THE_RECORD
        .matcher(stem)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.joining(" "));
  }

  /** The other parts. */
  static String ofTheChannel(String stem) {
    return OF_THE_RECORD
        .matcher(stem)
        .replaceAll("")
        .replaceAll("^" + BREAKS + "|" + BREAKS + "$", "")
        .replaceAll("([-_ .])" + BREAKS, "$1");
  }

  /** Names without the words that all begin or end with. A number keeps the word before it. */
  static List<String> withoutCommonWords(List<String> names) {
    return without(LAST_WORD, without(FIRST_WORD, names));
  }

  private static List<String> without(Pattern word, List<String> names) {
    List<Matcher> split = names.stream().map(word::matcher).toList();
    return split.stream().allMatch(Matcher::matches)
            && split.stream().map(name -> name.group("word")).distinct().count() == 1
        ? without(word, split.stream().map(name -> name.group("rest")).toList())
        : names;
  }

  /** A key by which file2 comes before file10. */
  static String natural(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
  }
}
