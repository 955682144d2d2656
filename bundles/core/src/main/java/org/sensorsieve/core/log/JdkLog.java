package org.sensorsieve.core.log;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The JDK's log, which is standard error unless the host has set it up. */
record JdkLog(System.Logger logger) implements HostLog {
  @Override
  public boolean takes(Level level) {
    return logger.isLoggable(level);
  }

  @Override
  public void write(Level level, String message, @Nullable Throwable cause) {
    logger.log(level, message, cause);
  }
}
