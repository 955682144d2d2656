package org.sensorsieve.opcua.server;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import org.sensorsieve.core.login.Realm;

/** Describes the keys that {@link ServerSettings} reads. */
@ObjectClassDefinition(
    name = "SensorSieve OPC UA server",
    description =
        "Serves the fault tags and alarms of all monitors. It runs once it is configured.")
@interface ServerConfig {
  @AttributeDefinition(description = "The address to listen on; 0.0.0.0 is every address.")
  String host() default ServerSettings.HOST;

  @AttributeDefinition(min = "1", max = "65535", description = "The TCP port.")
  int port() default ServerSettings.PORT;

  @AttributeDefinition(
      required = false,
      description = "The name that clients use for this machine. Empty takes the address.")
  String hostname() default "";

  @AttributeDefinition(
      description = "Which clients may connect.",
      options = {
        @Option(label = "Any on loopback; elsewhere encrypted and trusted", value = "auto"),
        @Option(label = "Encrypted and trusted", value = "encrypt"),
        @Option(label = "Any, also without encryption", value = "none")
      })
  String security() default "auto";

  @AttributeDefinition(
      required = false,
      description =
          "Who may acknowledge and shelve: NAME=file:PATH or NAME=env:VARIABLE, separated by commas.")
  String users() default "";

  @AttributeDefinition(
      required = false,
      description = "The host's JAAS realm whose users may log in too; in Karaf, karaf.")
  String users_realm() default "";

  @AttributeDefinition(description = "The realm's roles that may log in, separated by commas.")
  String users_roles() default Realm.USUAL_OPERATORS;

  @AttributeDefinition(
      required = false,
      description = "The directory of certificates. Empty takes pki/server in the data directory.")
  String pki() default "";
}
