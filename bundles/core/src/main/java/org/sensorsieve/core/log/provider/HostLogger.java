package org.sensorsieve.core.log.provider;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.log.HostLog;
import org.slf4j.Marker;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** Formats a message and hands it to the host's log of the same name. */
@SuppressWarnings("serial")
final class HostLogger extends LegacyAbstractLogger {
  private final HostLog host;

  HostLogger(String name) {
    this.name = name;
    host = HostLog.named(name);
  }

  @Override
  public boolean isTraceEnabled() {
    return host.takes(Level.TRACE);
  }

  @Override
  public boolean isDebugEnabled() {
    return host.takes(Level.DEBUG);
  }

  @Override
  public boolean isInfoEnabled() {
    return host.takes(Level.INFO);
  }

  @Override
  public boolean isWarnEnabled() {
    return host.takes(Level.WARNING);
  }

  @Override
  public boolean isErrorEnabled() {
    return host.takes(Level.ERROR);
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  protected void handleNormalizedLoggingCall(
      org.slf4j.event.Level level,
      @Nullable Marker marker,
      @Nullable String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable cause) {
    Throwable transcript = cause == null ? null : Transcript.of(cause);
    host.write(
        level == org.slf4j.event.Level.WARN ? Level.WARNING : Level.valueOf(level.name()),
        MessageFormatter.basicArrayFormat(pattern, arguments)
            + (cause != null && transcript == null ? ": " + cause : ""),
        transcript);
  }
}
