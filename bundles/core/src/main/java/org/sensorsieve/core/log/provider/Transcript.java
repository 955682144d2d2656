package org.sensorsieve.core.log.provider;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * What a failure says, without its classes. A host's log may keep its entries, as Karaf's does, and
 * a throwable keeps every class on its stack loaded, also after an update of their bundles.
 */
final class Transcript {
  private static final int MOST_CAUSES = 16;

  private Transcript() {}

  /** Plain throwables with the same words and stack traces, or none if they cannot be made. */
  static @Nullable Throwable of(Throwable failure) {
    // A new throwable holds the stack that made it. One that is read from bytes holds none.
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(plain(failure, MOST_CAUSES));
      }
      try (ObjectInputStream in =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return (Throwable) in.readObject();
      }
    } catch (IOException | ClassNotFoundException filteredByTheHost) {
      return null;
    }
  }

  private static Throwable plain(Throwable failure, int causes) {
    Throwable cause = failure.getCause();
    Throwable copy =
        new Throwable(
            failure.toString(), cause == null || causes == 0 ? null : plain(cause, causes - 1));
    copy.setStackTrace(failure.getStackTrace());
    return copy;
  }
}
