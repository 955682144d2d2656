package org.sensorsieve.core.control;

import java.nio.file.Path;
import java.util.function.Function;
import org.sensorsieve.core.data.Recording;

/**
 * A verb that reads recordings. The command line gives it the options that all such verbs share,
 * such as {@code --rate} and {@code --sensors}; the verb declares none of them.
 */
public interface FileVerb extends Verb {
  /**
   * Hands over, before {@link #call}, the way to open a file as the user's options say. Its
   * warnings go to standard error.
   */
  void readWith(Function<Path, Recording> files);
}
