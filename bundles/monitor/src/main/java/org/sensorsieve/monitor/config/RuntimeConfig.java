package org.sensorsieve.monitor.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys that all monitors of a container share. An underscore stands for a dot. */
@ObjectClassDefinition(name = "SensorSieve runtime", description = "Shared by all monitors.")
public @interface RuntimeConfig {
  @AttributeDefinition(
      description =
          "Holds each monitor's models, journal and alarm state. A relative path starts at the container's working directory.")
  String data_directory() default "sensorsieve-data";

  @AttributeDefinition(
      min = "0",
      description =
          "The cores that diagnosis and training may use in all, such as 0.5 or 2. 0 takes half the machine, and at least one core.")
  double cpu_cores() default 0;
}
