package org.sensorsieve.itests.containers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The commands, options, JSON fields and keys of a ready-to-run folder. Its command line runs in a
 * class loader of its own, which saves a JVM for each command.
 */
final class CommandSurface {
  /** A value for each key that the release documents, by strategy. */
  private static final Map<String, String> STRATEGY_KEYS =
      Map.of(
          "joint", "prior=0.1 onset=0.01",
          "cgt", "bound=2 tests=9 design=half",
          "bgt", "prior=0.1 opening=1 decoder=map threshold=0.2 alpha=0.05 beta=0.05 doubt=0.05",
          "kf-bgt",
              "prior=0.1 opening=1 decoder=map threshold=0.2 alpha=0.05 beta=0.05 doubt=0.05");

  private final Facts facts = new Facts();
  private final ClassLoader loader;

  private CommandSurface(ClassLoader loader) {
    this.loader = loader;
  }

  /** The recording is of the mast with its noisy sensor, and the model is the mast's. */
  static Facts of(Path distribution, Path recording, Path model) throws Exception {
    List<Path> jars = new ArrayList<>();
    List<URL> path = new ArrayList<>();
    for (String folder : List.of("bundles", "lab", "lib")) {
      for (Path jar : Archives.list(distribution.resolve(folder))) {
        path.add(jar.toUri().toURL());
        if (jar.getFileName().toString().startsWith("sensorsieve-")) {
          jars.add(jar);
        }
      }
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      CommandSurface surface = new CommandSurface(loader);
      surface.addOptions();
      surface.addDocuments(recording, model);
      surface.addStrategies();
      for (Path jar : jars) {
        surface.addDescriptors(jar);
      }
      return surface.facts;
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private void addOptions() throws Exception {
    String commands = sieve("--help").replaceAll("(?s).*Commands:|Exit status:.*", "");
    for (var command : Pattern.compile("(?m)^  ([a-z]+) ").matcher(commands).results().toList()) {
      String name = command.group(1);
      facts.add("command " + name);
      String help = sieve("help", name).replaceAll("(?m)^  -\\w, ", "      ");
      facts.addMatches("command " + name + " ", "(?m)^ {6}(--[^ =\\n]+=?)", help);
    }
  }

  private void addDocuments(Path recording, Path model) throws Exception {
    List<String> rows = Files.readAllLines(recording);
    List<List<String>> files = List.of(rows, withThreeStuck(rows), outOfStep(rows));
    for (List<String> lines : files) {
      Path file = Files.write(recording.resolveSibling("checked.csv"), lines);
      addJson("check", file, "--model", model);
    }
    addJson("evaluate", recording, "--sensors", "M1,M2,M4,M5,M6", "--fault", "noise", "--runs", 1);
    addJson("pools", "--sensors", 8, "--faulty", 1, "--error", 0, "--strategy", "bgt", "--runs", 2);
  }

  /** Three sensors fail together halfway, which is an event. */
  private static List<String> withThreeStuck(List<String> rows) {
    return IntStream.range(0, rows.size())
        .mapToObj(
            i ->
                i < rows.size() / 2
                    ? rows.get(i)
                    : rows.get(i).replaceAll("(,[^,]*){3}$", ",1,1,1"))
        .toList();
  }

  /** Each sensor is shifted by a time of its own, so that no model fits. */
  private static List<String> outOfStep(List<String> rows) {
    List<String[]> cells = rows.stream().skip(1).map(row -> row.split(",", -1)).toList();
    List<String> shifted = new ArrayList<>(List.of(rows.get(0)));
    for (int t = 0; t < cells.size(); t++) {
      String[] row = new String[cells.get(t).length];
      for (int c = 0; c < row.length; c++) {
        row[c] = cells.get((t + c * cells.size() / row.length) % cells.size())[c];
      }
      shifted.add(String.join(",", row));
    }
    return shifted;
  }

  private void addJson(Object... words) throws Exception {
    String out = sieve(Stream.concat(Stream.of(words), Stream.of("--json")).toArray());
    facts.addFields(words[0] + " --json ", JsonParser.parseString(out));
  }

  /** A strategy refuses a key that it does not know. */
  private void addStrategies() throws ReflectiveOperationException {
    Class<?> type = loader.loadClass("org.sensorsieve.api.strategy.Strategy");
    for (Object strategy : ServiceLoader.load(type, loader)) {
      Object name = type.getMethod("name").invoke(strategy);
      Map<String, String> keys = new TreeMap<>();
      Stream.ofNullable(STRATEGY_KEYS.get(name))
          .flatMap(text -> Stream.of(text.split(" ")))
          .forEach(pair -> keys.put(pair.split("=", 2)[0], pair.split("=", 2)[1]));
      type.getMethod("start", int.class, Map.class, RandomGenerator.class)
          .invoke(strategy, 8, keys, new Random(1));
      facts.add("strategy " + name + " takes " + keys.keySet());
    }
  }

  /** The shell's commands and the configurations' keys, as the host is told them. */
  private void addDescriptors(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry :
          zip.stream().filter(e -> e.getName().matches("OSGI-INF/.*xml")).toList()) {
        String xml = new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
        Pattern.compile("(?s)osgi.command.function\"[^>]*>([^<]*)")
            .matcher(xml)
            .results()
            .forEach(list -> facts.addMatches("shell sieve:", "(\\w+)", list.group(1)));
        Pattern.compile("<Designate[^>]* (?:pid|factoryPid)=\"([^\"]*)")
            .matcher(xml)
            .results()
            .forEach(
                pid -> facts.addMatches("key " + pid.group(1) + " ", "<AD id=\"([^\"]*)", xml));
      }
    }
  }

  private String sieve(Object... words) throws ReflectiveOperationException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    Object status =
        loader
            .loadClass("org.sensorsieve.cli.Main")
            .getMethod("run", PrintWriter.class, PrintWriter.class, String[].class)
            .invoke(null, new PrintWriter(out), new PrintWriter(err), arguments);
    if ((int) status > 1) {
      throw new AssertionError(List.of(words) + " failed: " + err);
    }
    return out.toString();
  }
}
