package org.sensorsieve.recordings.arrays;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.recordings.input.Input;

/** Calls a library that trusts the sizes in a file, and fails in any way when they are wrong. */
public final class Library {
  /** A call into it. */
  @FunctionalInterface
  public interface Call<T> {
    T run() throws IOException;
  }

  private Library() {}

  /** The result, or a refusal that names the file and what a file of its format may be. */
  public static <T> T call(Input input, String format, Call<T> call) {
    return call(input, format, failure -> Optional.empty(), call);
  }

  /** The same, where some failures tell of a feature that is not read, and of the cure. */
  public static <T> T call(
      Input input, String format, Function<Throwable, Optional<String>> feature, Call<T> call) {
    try {
      return call.run();
    } catch (InputException refusal) {
      throw refusal;
    } catch (IOException
        | RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | AssertionError problem) {
      for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException refusal) {
          throw refusal;
        }
        Optional<String> named = feature.apply(cause);
        if (named.isPresent()) {
          throw new InputException(input.name() + ": " + named.get(), problem);
        }
      }
      throw new InputException(
          input.name()
              + ": It is a damaged "
              + format
              + " file, or one that uses a feature that is not supported. Copy it again, or save its arrays anew.",
          problem);
    }
  }
}
