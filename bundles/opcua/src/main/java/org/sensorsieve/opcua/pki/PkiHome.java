package org.sensorsieve.opcua.pki;

import java.nio.file.Path;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.lib.milo.MiloRuntime;

/** Where certificates are kept unless a key says otherwise: below the runtime's data directory. */
@Component(service = PkiHome.class, configurationPid = "org.sensorsieve.runtime")
public final class PkiHome {
  private static final String USUAL_DATA = "sensorsieve-data";

  /** The client's directory under a runtime that has no configuration. */
  public static final Path USUAL_CLIENT = Path.of(USUAL_DATA, "pki", "client");

  private final Path directory;

  /**
   * Reads the runtime's configuration. Every user of Milo in this bundle references this service,
   * and so stops before Milo's runtime does.
   */
  @Activate
  public PkiHome(@Reference MiloRuntime milo, Map<String, Object> runtime) {
    String data = String.valueOf(runtime.getOrDefault("data.directory", "")).strip();
    directory = Path.of(data.isEmpty() ? USUAL_DATA : data, "pki");
  }

  public Path client() {
    return directory.resolve("client");
  }

  public Path server() {
    return directory.resolve("server");
  }
}
