package org.sensorsieve.core.log;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * One named log of the host: that of its SLF4J, of any version; else that of its OSGi Log Service;
 * else the JDK's. This bundle imports the first two as options.
 */
public interface HostLog {
  boolean takes(Level level);

  void write(Level level, String message, @Nullable Throwable cause);

  static HostLog named(String name) {
    if (isWired("org.slf4j.LoggerFactory")) {
      return new Slf4jLog(name);
    }
    HostLog plain = new JdkLog(System.getLogger(name));
    return isWired("org.osgi.service.log.LoggerFactory") ? new ServiceLog(name, plain) : plain;
  }

  private static boolean isWired(String type) {
    try {
      Class.forName(type, false, HostLog.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
