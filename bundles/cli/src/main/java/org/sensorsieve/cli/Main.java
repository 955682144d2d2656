package org.sensorsieve.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ServiceLoader;
import java.util.concurrent.CompletionException;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.check.CheckVerb;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.cli.train.TrainVerb;
import org.sensorsieve.core.control.FileVerb;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: gathers the verbs, and turns failures into messages and exit statuses. */
@Command(
    name = "sieve",
    description = "Finds sensors that still report, but report wrongly.",
    mixinStandardHelpOptions = true,
    version = "SensorSieve 0.1.0",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:Done, and no fault",
      "1:check found a faulty sensor",
      "2:Bad usage or input",
      "3:Anything else"
    },
    footer = {
      "",
      "Start with:",
      "  sieve check archive/ --report out.html",
      "or keep a model:",
      "  sieve train healthy.csv --out bridge.model",
      "  sieve check today.csv --model bridge.model",
      "",
      "'sieve COMMAND --help' lists the options of a command."
    })
public final class Main {
  static final int BAD_INPUT = 2;
  static final int FAILED = 3;

  private Main() {}

  /** Runs one command and exits. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(run(out, err, arguments));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    try {
      CommandLine line = commandLine(arguments.length == 0 ? "" : arguments[0], err);
      line.setOut(out).setErr(err).setExpandAtFiles(false);
      line.setCaseInsensitiveEnumValuesAllowed(true);
      line.setParameterExceptionHandler((problem, given) -> badUsage(problem, err));
      line.setExecutionExceptionHandler((problem, command, parsed) -> failure(problem, err));
      if (arguments.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      int status = line.execute(arguments);
      if (out.checkError()) {
        err.println("sieve: The result could not be written to standard output.");
        return FAILED;
      }
      return status;
    } catch (RuntimeException | Error problem) {
      // Left to the JVM, this would exit with the status that means a faulty sensor.
      return failure(problem, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commandLine(String first, PrintWriter err) {
    CommandLine line = new CommandLine(new Main());
    // Reading the annotations of a verb takes time, so train and check load no other.
    if (!first.equals("check")) {
      add(line, new TrainVerb(new FileOptions(err)), err);
    }
    if (!first.equals("train")) {
      add(line, new CheckVerb(new FileOptions(err)), err);
    }
    if (line.getSubcommands().size() > 1) {
      for (Verb verb : ServiceLoader.load(Verb.class)) {
        add(line, verb, err);
      }
      line.addSubcommand(new CommandLine.HelpCommand());
    }
    return line;
  }

  private static void add(CommandLine line, Verb verb, PrintWriter err) {
    CommandLine command = new CommandLine(verb);
    CommandSpec spec = command.getCommandSpec();
    if (verb instanceof FileVerb reader) {
      FileOptions files = new FileOptions(err);
      command.addMixin("files", files);
      reader.readWith(files::open);
    }
    if (spec.findOption("--help") == null) {
      spec.addOption(
          OptionSpec.builder("-h", "--help")
              .usageHelp(true)
              .description("Show this help.")
              .build());
    }
    spec.exitCodeOnExecutionException(FAILED).usageMessage().abbreviateSynopsis(true);
    line.addSubcommand(command);
  }

  private static int badUsage(ParameterException problem, PrintWriter err) {
    err.println("sieve: " + Text.printable(String.valueOf(problem.getMessage())));
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int failure(Throwable problem, PrintWriter err) {
    Throwable cause = problem;
    while ((cause instanceof UncheckedIOException || cause instanceof CompletionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (System.getenv("SIEVE_DEBUG") != null) {
      problem.printStackTrace(err);
    }
    err.println("sieve: " + Text.printable(describe(cause)));
    return cause instanceof InputException
            || cause instanceof NoSuchFileException
            || cause instanceof AccessDeniedException
        ? BAD_INPUT
        : FAILED;
  }

  private static String describe(Throwable problem) {
    if (problem instanceof NoSuchFileException missing) {
      return "There is no file or folder " + missing.getFile() + ".";
    }
    if (problem instanceof AccessDeniedException denied) {
      return "There is no permission to use " + denied.getFile() + ".";
    }
    if (problem instanceof InputException || problem instanceof FileSystemException) {
      return String.valueOf(problem.getMessage());
    }
    if (problem instanceof IOException) {
      return "Input or output failed: " + problem.getMessage();
    }
    if (problem instanceof OutOfMemoryError) {
      return "Out of memory. Give Java more, as with JAVA_OPTS=-Xmx2g, or pick fewer"
          + " sensors with --sensors.";
    }
    return "Unexpected failure: " + problem + ". Set SIEVE_DEBUG=1 to see where.";
  }
}
