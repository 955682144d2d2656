package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.StatusChangeNotification;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Publisher;
import org.sensorsieve.opcua.session.Statuses;
import org.sensorsieve.opcua.session.Waiter;

/**
 * A subscription and its flow of messages. Milo's own subscription class hands messages from thread
 * to thread and may reorder or repeat them; here one thread takes them in the order of their
 * numbers.
 */
final class Publications implements AutoCloseable {
  // In milliseconds.
  private static final int KEEP_ALIVE = 2000;
  private static final int LIFETIME = 60_000;
  private static final int LONGEST_PATIENCE = 3_600_000;

  /** Values in a message; a server that finds that too large is asked for a quarter. */
  private static final int MOST_VALUES = 50_000;

  /** Takes a value, the client handle of its item, and when it arrived. */
  interface Receiver {
    void accept(int handle, DataValue value, long arrival);
  }

  private final Connection connection;
  private final ClientWarnings warnings;
  private final CreateSubscriptionResponse granted;
  private final long patience;
  private final Publisher.Inbox inbox;
  private final SequenceNumbers sequence = new SequenceNumbers(1);
  private Optional<StatusCode> refusal = Optional.empty();
  private int mostValues = MOST_VALUES;
  private long deadline;

  Publications(Connection connection, int interval, ClientWarnings warnings) throws UaException {
    this.connection = connection;
    this.warnings = warnings;
    int keepAlive = Math.max(1, KEEP_ALIVE / interval);
    granted =
        connection.await(
            connection
                .client()
                .createSubscriptionAsync(
                    interval,
                    uint(LIFETIME / interval),
                    uint(keepAlive),
                    uint(mostValues),
                    true,
                    ubyte(0)));
    // A request may wait at the server behind one other, for a keep-alive each.
    double silence = 2 * interval() * granted.getRevisedMaxKeepAliveCount().doubleValue();
    patience = Connection.TIMEOUT + (long) Math.min(LONGEST_PATIENCE, silence);
    inbox = connection.listen(id(), patience);
    deadline = Waiter.now() + patience;
  }

  UInteger id() {
    return granted.getSubscriptionId();
  }

  /** The publishing interval that the server granted, in milliseconds. */
  double interval() {
    return granted.getRevisedPublishingInterval();
  }

  /** Hands on the values of the next messages, or returns after a moment without any. */
  void receive(Receiver values) throws UaException {
    List<Publisher.Arrival> arrived = inbox.take();
    connection.check();
    Optional<StatusCode> refused = inbox.refusal();
    if (refused.isPresent()) {
      adapt(refused.get());
    }
    if (!arrived.isEmpty()) {
      deadline = Waiter.now() + patience;
      refusal = Optional.empty();
    } else if (Waiter.now() > deadline) {
      connection.abandon();
      throw new UaException(
          StatusCodes.Bad_Timeout,
          "the server has stopped publishing"
              + refusal.map(status -> " (" + Statuses.name(status) + ")").orElse(""));
    }
    arrived.sort(Comparator.comparing(arrival -> arrival.message().getSequenceNumber()));
    for (Publisher.Arrival arrival : arrived) {
      List<NotificationMessage> fresh = new ArrayList<>();
      admit(arrival.message(), fresh);
      for (NotificationMessage message : fresh) {
        decode(message, arrival.time(), values);
      }
    }
  }

  /** Most refusals pass, and a message that one has cost is asked for again. */
  private void adapt(StatusCode status) throws UaException {
    refusal = Optional.of(status);
    if (status.value() == StatusCodes.Bad_NoSubscription) {
      throw ended(status);
    }
    if (Statuses.isTooLarge(status) && mostValues > 1) {
      mostValues = Math.max(1, mostValues / 4);
      connection.await(
          connection
              .client()
              .modifySubscriptionAsync(
                  id(),
                  interval(),
                  granted.getRevisedLifetimeCount(),
                  granted.getRevisedMaxKeepAliveCount(),
                  uint(mostValues),
                  ubyte(0)));
    }
  }

  private static UaException ended(StatusCode status) {
    return new UaException(
        StatusCodes.Bad_SubscriptionIdInvalid,
        "the server ended the subscription with " + Statuses.name(status));
  }

  /** Adds the message to the list if it is new, after any that it shows to have been missed. */
  private void admit(NotificationMessage message, List<NotificationMessage> fresh)
      throws UaException {
    long number = message.getSequenceNumber().longValue();
    for (long skipped : sequence.skippedBefore(number)) {
      republish(skipped).filter(again -> sequence.accept(skipped)).ifPresent(fresh::add);
    }
    ExtensionObject[] data = message.getNotificationData();
    // A keep-alive bears the number of the message still to come.
    if (data != null && data.length > 0) {
      inbox.acknowledge(number);
      if (sequence.accept(number)) {
        fresh.add(message);
      }
    }
  }

  private Optional<NotificationMessage> republish(long number) throws UaException {
    try {
      NotificationMessage message =
          connection
              .await(connection.client().republishAsync(id(), uint(number)))
              .getNotificationMessage();
      inbox.acknowledge(number);
      return Optional.of(message);
    } catch (UaException e) {
      if (e.getStatusCode().value() == StatusCodes.Bad_Timeout) {
        throw e;
      }
      connection.check();
      warnings.passing(
          "lost",
          "a notification was lost and the server could not send it again, which leaves a gap;"
              + " if this recurs, check the server's load");
      return Optional.empty();
    }
  }

  private void decode(NotificationMessage message, long arrival, Receiver values)
      throws UaException {
    for (ExtensionObject data :
        Objects.requireNonNullElse(message.getNotificationData(), new ExtensionObject[0])) {
      Object notification = data.decode(connection.client().getStaticEncodingContext());
      if (notification instanceof DataChangeNotification changes
          && changes.getMonitoredItems() != null) {
        for (MonitoredItemNotification value : changes.getMonitoredItems()) {
          values.accept(value.getClientHandle().intValue(), value.getValue(), arrival);
        }
      } else if (notification instanceof StatusChangeNotification end) {
        throw ended(end.getStatus());
      }
    }
  }

  @Override
  public void close() {
    inbox.close();
    connection.delete(id());
  }
}
