package org.sensorsieve.monitor.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import org.sensorsieve.core.engine.PipelineOptions;

/** The keys of a monitor and their defaults. An underscore stands for a dot. */
@ObjectClassDefinition(
    name = "SensorSieve monitor",
    description =
        "One structure. Keys that start with opcua., mqtt., strategy. or hmi. may be added.")
public @interface MonitorConfig {
  @AttributeDefinition(
      required = false,
      description =
          "Names the monitor in tags, on the page and on disk. Empty takes the end of the configuration's file name.")
  String name() default "";

  @AttributeDefinition(
      description = "The source of samples. It reads the keys that start with its name and a dot.")
  String source() default "opcua";

  @AttributeDefinition(
      required = false,
      description =
          "The sinks that get the verdicts, separated by commas. Each reads the keys that start with its name and a dot.")
  String sinks() default "";

  @AttributeDefinition(
      required = false,
      description = "The server with the sensor tags, as opc.tcp://HOST:PORT.")
  String opcua_endpoint() default "";

  @AttributeDefinition(
      required = false,
      description = "The folder of sensor tags, as Objects/Bridge or nsu=URI;s=ID.")
  String opcua_folder() default "";

  @AttributeDefinition(
      required = false,
      description = "The tags of the folder that are sensors, as S* or */Value. Empty takes all.")
  String opcua_pattern() default "";

  @AttributeDefinition(
      required = false,
      description = "The channel's protection: auto, none, sign or encrypt. Empty is auto.")
  String opcua_security() default "";

  @AttributeDefinition(
      required = false,
      description = "The user name on that server. Empty is anonymous.")
  String opcua_user() default "";

  @AttributeDefinition(
      required = false,
      description = "Where the password is kept, as file:PATH or env:VARIABLE.")
  String opcua_password() default "";

  @AttributeDefinition(
      required = false,
      description = "The tags that flags are written to, as Objects/Flags/{sensor}.")
  String opcua_flags() default "";

  @AttributeDefinition(
      required = false,
      description = "The tags that tell whether each flag has evidence, as Objects/Valid/{sensor}.")
  String opcua_valid() default "";

  @AttributeDefinition(
      required = false,
      description = "A tag that counts up each second while the written flags are current.")
  String opcua_heartbeat() default "";

  @AttributeDefinition(
      description = "How pools are picked: joint, bgt, kf-bgt, cgt or a strategy of your own.")
  String strategy() default PipelineOptions.DEFAULT_STRATEGY;

  @AttributeDefinition(
      required = false,
      description = "A file from 'sieve train'. Empty learns a model from live data.")
  String model() default "";

  @AttributeDefinition(
      description =
          "Whether all pools share one window, or each has its own and only its sensors are read.",
      options = {
        @Option(label = "window", value = "window"),
        @Option(label = "sequential", value = "sequential")
      })
  String mode() default "window";

  @AttributeDefinition(
      description =
          "The kind of model that is learnt. auto tells it from the data, for each group of tags.",
      options = {
        @Option(label = "auto", value = "auto"),
        @Option(label = "vibration", value = "vibration"),
        @Option(label = "slow", value = "slow")
      })
  String kind() default "auto";

  @AttributeDefinition(
      required = false,
      description =
          "The tags that are known causes of what slow sensors read and are taken on trust, as Load, Air*.")
  String inputs() default "";

  @AttributeDefinition(
      min = "0",
      description = "How far back the source's history of slow tags is read. 0 reads none.")
  double history_days() default 366;

  @AttributeDefinition(min = "0", description = "The length of a window. 0 takes the model's.")
  double window_seconds() default 0;

  @AttributeDefinition(
      description = "How a pool's data becomes a score.",
      options = {
        @Option(label = "calibrated", value = "calibrated"),
        @Option(label = "paper", value = "paper")
      })
  String statistic() default "calibrated";

  @AttributeDefinition(
      description =
          "The most false alarms for each healthy sensor and window, before the on-delay.")
  double false_alarm_rate() default 0.001;

  @AttributeDefinition(min = "1", description = "The most group tests for each zone and round.")
  int tests() default 64;

  @AttributeDefinition(
      min = "0",
      description =
          "The most sensors in a pool. 0 sets no limit, or 8 in the sequential mode without a budget.")
  int pool_size() default 0;

  @AttributeDefinition(
      min = "0",
      max = "1",
      description =
          "In the sequential mode, the share of the samples that a healthy network may cost. 0 takes 0.345, unless a strategy or a pool size is named.")
  double sample_budget() default 0;

  @AttributeDefinition(description = "Whether each suspect is checked against trusted sensors.")
  boolean confirm() default true;

  @AttributeDefinition(min = "1", description = "Faulty rounds that raise a flag.")
  int on_delay() default 2;

  @AttributeDefinition(min = "1", description = "Healthy rounds in a row that clear a flag.")
  int off_delay() default 3;

  @AttributeDefinition(
      description = "The share by which a gain may be off without a flag, such as 0.05 for 5%.")
  double gain_tolerance() default 0.05;

  @AttributeDefinition(
      required = false,
      description =
          "The sensors that share a logger, with a semicolon between loggers, as S1, S2; North*.")
  String loggers() default "";

  @AttributeDefinition(
      required = false,
      description =
          "The bias that matters in slow sensors, in their unit, as T*=0.5; P1, P2=200. A smaller one raises no flag.")
  String bias_tolerance() default "";

  @AttributeDefinition(
      required = false,
      description =
          "The slow tags that wrap at a full circle, as Dir*. Needed only if neither their unit nor their values show it.")
  String angles() default "";

  @AttributeDefinition(
      required = false,
      description =
          "The source's tags that are the structure's temperature and no sensors to judge, as T1, T2 or Temp*.")
  String temperature_tags() default "";

  @AttributeDefinition(
      min = "0",
      description =
          "For a network that sleeps, the longest time from one burst to the next. 0 expects data without a pause.")
  double burst_interval_seconds() default 0;

  @AttributeDefinition(
      min = "0",
      description =
          "The samples a second of a burst that comes as one array for each sensor. 0 takes the model's rate.")
  double burst_rate() default 0;

  @AttributeDefinition(description = "Seeds the strategy's random choices.")
  int seed() default 1;

  @AttributeDefinition(description = "How long a sensor, or the whole link, may be silent.")
  double stale_seconds() default 10;

  @AttributeDefinition(
      description = "How long a missing sample is waited for once most sensors are past it.")
  double lateness_seconds() default 2;

  @AttributeDefinition(
      description =
          "How much healthy data a model is learnt from; never fewer than 4,096 samples of vibration or 240 rows of slow tags. Unless it is set, slow tags wait for two weeks or 2,000 rows.")
  double training_seconds() default 600;

  @AttributeDefinition(
      min = "0",
      description = "The number of states of a learnt model. 0 chooses it from the data.")
  int training_order() default 0;

  @AttributeDefinition(min = "100", description = "How many entries the journal keeps.")
  int journal_entries() default 100_000;
}
