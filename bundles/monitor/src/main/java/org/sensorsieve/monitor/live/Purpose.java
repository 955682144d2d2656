package org.sensorsieve.monitor.live;

/** What a user wants data for, with its events in the journal. */
enum Purpose {
  RETRAIN("retraining", "training failed", "The last training failed: "),
  EXTEND(
      "accepting as normal",
      "not accepted as normal",
      "The present condition was not accepted as normal: ");

  final String begun;
  final String failed;
  final String warning;

  Purpose(String begun, String failed, String warning) {
    this.begun = begun;
    this.failed = failed;
    this.warning = warning;
  }
}
