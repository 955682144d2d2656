package org.sensorsieve.core.log;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.log.Logger;
import org.osgi.service.log.LoggerFactory;

/**
 * The host's OSGi Log Service while it runs, and another log while it does not. The service is
 * looked up for each entry, so nothing finer than INFO is taken.
 */
record ServiceLog(String name, HostLog otherwise) implements HostLog {
  @Override
  public boolean takes(Level level) {
    return level.getSeverity() >= Level.INFO.getSeverity();
  }

  @Override
  public void write(Level level, String message, @Nullable Throwable cause) {
    try {
      BundleContext context = FrameworkUtil.getBundle(ServiceLog.class).getBundleContext();
      ServiceReference<LoggerFactory> reference =
          context == null ? null : context.getServiceReference(LoggerFactory.class);
      LoggerFactory factory = reference == null ? null : context.getService(reference);
      if (factory == null) {
        otherwise.write(level, message, cause);
        return;
      }
      try {
        write(
            factory.getLogger(name),
            level,
            cause == null ? new Object[] {message} : new Object[] {message, cause});
      } finally {
        context.ungetService(reference);
      }
    } catch (IllegalStateException stoppedMeanwhile) {
      otherwise.write(level, message, cause);
    }
  }

  private static void write(Logger logger, Level level, Object[] arguments) {
    switch (level) {
      case ERROR -> logger.error("{}", arguments);
      case WARNING -> logger.warn("{}", arguments);
      default -> logger.info("{}", arguments);
    }
  }
}
