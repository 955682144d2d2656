package org.example.platform.impl;

import java.util.function.Consumer;
import org.osgi.framework.BundleContext;
import org.osgi.service.log.LogReaderService;
import org.slf4j.LoggerFactory;

/** The platform's log, of the kind that the framework property {@code example.log} names. */
final class Logs {
  private Logs() {}

  static Consumer<String> open(BundleContext context) {
    return switch (context.getProperty("example.log")) {
      case "slf4j" -> Slf4j.open();
      case "service" -> Service.open(context);
      default -> line -> System.getLogger("platform").log(System.Logger.Level.INFO, line);
    };
  }

  /** Apart, as the packages of each kind may be missing. */
  private static final class Slf4j {
    static Consumer<String> open() {
      return LoggerFactory.getLogger("platform")::info;
    }
  }

  private static final class Service {
    static Consumer<String> open(BundleContext context) {
      context
          .getService(context.getServiceReference(LogReaderService.class))
          .addLogListener(entry -> System.out.println("HOST " + entry.getMessage()));
      var loggers = context.getServiceReference(org.osgi.service.log.LoggerFactory.class);
      return context.getService(loggers).getLogger("platform")::info;
    }
  }
}
