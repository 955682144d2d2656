package org.sensorsieve.monitor.route;

import java.util.OptionalLong;
import org.sensorsieve.api.source.Feed;

/** A feed in front of another, which passes on what the source says once its tags are declared. */
public abstract class ForwardingFeed implements Feed {
  protected final Feed next;

  protected ForwardingFeed(Feed next) {
    this.next = next;
  }

  /** A tag's place in the next feed. */
  protected int place(int tag) {
    return tag;
  }

  @Override
  public void sample(int tag, long timeNanos, double value) {
    next.sample(place(tag), timeNanos, value);
  }

  @Override
  public void connected() {
    next.connected();
  }

  @Override
  public void disconnected(String reason) {
    next.disconnected(reason);
  }

  @Override
  public void warn(String message) {
    next.warn(message);
  }

  @Override
  public void warn(String topic, String message) {
    next.warn(topic, message);
  }

  @Override
  public void withdraw(String topic) {
    next.withdraw(topic);
  }

  @Override
  public void badQuality(int tag, String reason, boolean deviceFailure) {
    next.badQuality(place(tag), reason, deviceFailure);
  }

  @Override
  public void goodQuality(int tag) {
    next.goodQuality(place(tag));
  }

  @Override
  public void unit(int tag, String unit) {
    next.unit(place(tag), unit);
  }

  @Override
  public OptionalLong askPast(int tag) {
    return next.askPast(place(tag));
  }

  @Override
  public void past(int tag, long[] timesNanos, double[] values) {
    next.past(place(tag), timesNanos, values);
  }
}
