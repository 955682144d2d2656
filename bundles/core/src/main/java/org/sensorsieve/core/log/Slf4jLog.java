package org.sensorsieve.core.log;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The host's SLF4J, through calls that every version since 1.6 has. */
final class Slf4jLog implements HostLog {
  private final Logger logger;

  Slf4jLog(String name) {
    logger = LoggerFactory.getLogger(name);
  }

  @Override
  public boolean takes(Level level) {
    return switch (level) {
      case ERROR -> logger.isErrorEnabled();
      case WARNING -> logger.isWarnEnabled();
      case INFO -> logger.isInfoEnabled();
      case DEBUG -> logger.isDebugEnabled();
      default -> logger.isTraceEnabled();
    };
  }

  @Override
  public void write(Level level, String message, @Nullable Throwable cause) {
    switch (level) {
      case ERROR -> logger.error(message, cause);
      case WARNING -> logger.warn(message, cause);
      case INFO -> logger.info(message, cause);
      case DEBUG -> logger.debug(message, cause);
      default -> logger.trace(message, cause);
    }
  }
}
