package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.StatusChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;

/**
 * A subscription and its flow of messages. Milo's own subscription class hands messages from thread
 * to thread and may reorder or repeat them; here one thread takes them in the order of their
 * numbers.
 */
final class Publications {
  private static final int KEEP_ALIVE = 2000;
  private static final int LIFETIME = 60_000;
  private static final int MOST_VALUES = 50_000;

  /** Every server must queue two requests; the second hides the round trip of the first. */
  private static final int REQUESTS = 2;

  private final Connection connection;
  private final Warnings warnings;
  private final CreateSubscriptionResponse granted;
  private final long patience;
  private final Sequence sequence = new Sequence(1);
  private final List<SubscriptionAcknowledgement> received = new ArrayList<>();
  private final List<CompletableFuture<UaResponseMessageType>> pending = new ArrayList<>();
  private long deadline;

  Publications(Connection connection, int interval, Warnings warnings) throws UaException {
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
                    uint(MOST_VALUES),
                    true,
                    ubyte(0)));
    patience =
        Connection.TIMEOUT
            + (long)
                Math.min(
                    3_600_000,
                    REQUESTS * interval() * granted.getRevisedMaxKeepAliveCount().doubleValue());
    for (int i = 0; i < REQUESTS; i++) {
      pending.add(request());
    }
  }

  UInteger id() {
    return granted.getSubscriptionId();
  }

  /** The publishing interval that the server granted, in milliseconds. */
  double interval() {
    return granted.getRevisedPublishingInterval();
  }

  /** Hands on the values of the next messages, or returns early when the link is woken. */
  void receive(Consumer<MonitoredItemNotification> values) throws UaException {
    if (pending.stream().noneMatch(CompletableFuture::isDone)) {
      connection.waiter().pause(1000);
    }
    connection.check();
    List<NotificationMessage> arrived = new ArrayList<>();
    for (int i = pending.size() - 1; i >= 0; i--) {
      if (pending.get(i).isDone()) {
        arrived.add(
            0, ((PublishResponse) connection.await(pending.remove(i))).getNotificationMessage());
      }
    }
    if (arrived.isEmpty() && Waiter.now() > deadline) {
      throw new UaException(StatusCodes.Bad_Timeout, "the server has stopped publishing");
    }
    arrived.sort(Comparator.comparing(NotificationMessage::getSequenceNumber));
    List<NotificationMessage> fresh = new ArrayList<>();
    for (NotificationMessage message : arrived) {
      admit(message, fresh);
    }
    while (pending.size() < REQUESTS) {
      pending.add(request());
    }
    for (NotificationMessage message : fresh) {
      decode(message, values);
    }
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
      acknowledge(number);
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
      acknowledge(number);
      return Optional.of(message);
    } catch (UaException e) {
      if (e.getStatusCode().value() == StatusCodes.Bad_Timeout) {
        throw e;
      }
      connection.check();
      warnings.say(
          "lost",
          "a notification was lost and the server could not send it again, which leaves a gap;"
              + " if this recurs, check the server's load");
      return Optional.empty();
    }
  }

  private void acknowledge(long number) {
    received.add(new SubscriptionAcknowledgement(id(), uint(number)));
  }

  private CompletableFuture<UaResponseMessageType> request() throws UaException {
    OpcUaClient client = connection.client();
    NodeId token = connection.await(client.getSessionAsync()).getAuthenticationToken();
    PublishRequest request =
        new PublishRequest(
            client.newRequestHeader(token, uint(patience)),
            received.toArray(SubscriptionAcknowledgement[]::new));
    received.clear();
    deadline = Waiter.now() + patience;
    return connection.waiter().watch(client.sendRequestAsync(request));
  }

  private void decode(NotificationMessage message, Consumer<MonitoredItemNotification> values)
      throws UaException {
    for (ExtensionObject data :
        Objects.requireNonNullElse(message.getNotificationData(), new ExtensionObject[0])) {
      Object notification = data.decode(connection.client().getStaticEncodingContext());
      if (notification instanceof DataChangeNotification changes
          && changes.getMonitoredItems() != null) {
        for (MonitoredItemNotification value : changes.getMonitoredItems()) {
          values.accept(value);
        }
      } else if (notification instanceof StatusChangeNotification end) {
        throw new UaException(
            StatusCodes.Bad_SubscriptionIdInvalid,
            "the server ended the subscription with " + Connection.name(end.getStatus()));
      }
    }
  }
}
