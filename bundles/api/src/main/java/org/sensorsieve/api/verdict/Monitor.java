package org.sensorsieve.api.verdict;

import org.osgi.annotation.versioning.ProviderType;

/** The service of one configured structure, with its name in the property {@value #NAME}. */
@ProviderType
public interface Monitor {
  /** The service property that holds the monitor's name. */
  String NAME = "name";

  /** The latest status. Never blocks. */
  MonitorStatus status();
}
