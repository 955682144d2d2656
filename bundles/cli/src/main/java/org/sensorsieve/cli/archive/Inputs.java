package org.sensorsieve.cli.archive;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.InputException;

/**
 * The files that a command line names: by themselves, by a folder or by a pattern.
 *
 * @param files each once, those of a folder or pattern by name
 * @param closed folders among them that could not be listed
 */
public record Inputs(List<Path> files, List<Skipped> closed) {
  private static final Pattern WILDCARD = Pattern.compile("\\*\\*[/\\\\]|\\*\\*|[*?]|[^*?]");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

  public Inputs {
    files = List.copyOf(files);
    closed = List.copyOf(closed);
  }

  /**
   * Lists the files.
   *
   * @param own tells the command's own files, which are no recordings though they lie among them
   */
  public static Inputs of(List<String> arguments, Predicate<Path> own) throws IOException {
    Map<Path, Path> files = new LinkedHashMap<>();
    List<Skipped> closed = new ArrayList<>();
    for (String argument : arguments) {
      for (Path file : expand(argument, own, closed)) {
        files.putIfAbsent(identity(file), file);
      }
    }
    return new Inputs(List.copyOf(files.values()), closed);
  }

  /**
   * What to call the files: by the one file or folder given, or else by the folder that has all.
   */
  public String name(List<String> arguments) {
    boolean one = arguments.size() == 1 && exists(arguments.get(0));
    Path named = (one ? Path.of(arguments.get(0)) : files.get(0)).toAbsolutePath().normalize();
    for (Path file : files) {
      while (!file.toAbsolutePath().normalize().startsWith(named) && named.getParent() != null) {
        named = named.getParent();
      }
    }
    return Objects.requireNonNullElse(named.getFileName(), named).toString();
  }

  /** Whether two paths lead to one file, or will once it exists. */
  public static boolean same(Path one, Path other) {
    return identity(one).equals(identity(other));
  }

  /** Orders names as people do: part2 comes before part10. */
  static Comparator<String> byName() {
    return Comparator.comparing(Inputs::padded).thenComparing(Comparator.naturalOrder());
  }

  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(digits -> "0".repeat(18 - digits.group().length()) + digits.group());
  }

  private static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException absent) {
      return file.toAbsolutePath().normalize();
    }
  }

  private static List<Path> expand(String argument, Predicate<Path> own, List<Skipped> closed)
      throws IOException {
    boolean exists = exists(argument);
    if (exists && !Files.isDirectory(Path.of(argument))) {
      return List.of(Path.of(argument));
    }
    String pattern = exists ? "**" : argument.replaceFirst("^[^*?]*[/\\\\]", "");
    if (!exists && !argument.matches("(?s).*[*?].*")) {
      throw new InputException(argument + ": there is no such file or folder.");
    }
    String folder = exists ? argument : argument.substring(0, argument.length() - pattern.length());
    List<Path> found =
        exists(folder) ? matching(Path.of(folder), pattern, closed) : new ArrayList<>();
    found.removeIf(own);
    if (found.isEmpty()) {
      throw new InputException(
          exists
              ? "The folder " + argument + " holds no file that can be read."
              : "No file matches "
                  + argument
                  + ". * and ? stand for letters of one name, and ** for any folders.");
    }
    found.sort(Comparator.comparing(Path::toString, byName()));
    return found;
  }

  private static boolean exists(String path) {
    try {
      return Files.exists(Path.of(path));
    } catch (InvalidPathException wildcardOnWindows) {
      return false;
    }
  }

  /** The files that match, and those inside folders that match, as when a shell expands it. */
  private static List<Path> matching(Path root, String pattern, List<Skipped> closed)
      throws IOException {
    String bare = pattern.replaceFirst("[/\\\\]+$", "");
    Pattern wanted =
        Pattern.compile(
            WILDCARD.matcher(bare).replaceAll(Inputs::expression) + "(/.*)?", Pattern.DOTALL);
    int depth = bare.contains("**") ? Integer.MAX_VALUE : bare.split("[/\\\\]").length;
    Predicate<Path> matches =
        path -> wanted.matcher(root.relativize(path).toString().replace('\\', '/')).matches();
    List<Path> found = new ArrayList<>();
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return folder.equals(root) || mayHold(folder)
                ? FileVisitResult.CONTINUE
                : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (!attributes.isOther() && !isHidden(file) && matches.test(file)) {
              found.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path path, IOException problem) {
            if (!(problem instanceof FileSystemLoopException) && mayHold(path)) {
              closed.add(
                  new Skipped(path.toString(), path + " cannot be listed. Check its permissions."));
            }
            return FileVisitResult.CONTINUE;
          }

          private boolean mayHold(Path folder) {
            return !isHidden(folder)
                && (root.relativize(folder).getNameCount() < depth || matches.test(folder));
          }
        });
    return found;
  }

  private static String expression(MatchResult token) {
    String text = token.group();
    return Matcher.quoteReplacement(
        switch (text) {
          case "**/", "**\\" -> "(.*/)?";
          case "**" -> ".*";
          case "*" -> "[^/]*";
          case "?" -> "[^/]";
          case "\\" -> "/";
          default -> Pattern.quote(text);
        });
  }

  private static boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }
}
