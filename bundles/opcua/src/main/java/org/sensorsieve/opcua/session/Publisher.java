package org.sensorsieve.opcua.session;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a session supplied with publish requests. A server answers any of them for any of the
 * session's subscriptions (OPC UA Part 4, Publish), so the answers are sorted into inboxes here.
 * Requests go out only when a reader comes for its messages: while none does, the server queues.
 */
public final class Publisher {
  /** Messages kept for a reader that is busy; it asks the server again for those beyond. */
  private static final int MOST_WAITING = 32;

  /** Milliseconds of rest after a request that failed, lest a refusing server be flooded. */
  private static final long REST = 100;

  /** A message, and when it came, in nanoseconds since the epoch. */
  public record Arrival(NotificationMessage message, long time) {}

  private final OpcUaClient client;
  private final Map<UInteger, Inbox> inboxes = new HashMap<>();
  private final List<SubscriptionAcknowledgement> acknowledgements = new ArrayList<>();
  private int outstanding;
  private int mostOutstanding = Integer.MAX_VALUE;
  private long restUntil = Waiter.now();

  Publisher(OpcUaClient client) {
    this.client = client;
  }

  synchronized Inbox open(UInteger subscription, NodeId token, long patience, Waiter reader) {
    Inbox inbox = new Inbox(subscription, token, patience, reader);
    inboxes.put(subscription, inbox);
    return inbox;
  }

  /** Every server must queue one more than there are subscriptions; it hides the round trip. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes failures too.
  private void fill(NodeId token) {
    List<Inbox> served = List.copyOf(inboxes.values());
    int wanted = Math.min(mostOutstanding, served.size() + 1);
    long patience = served.stream().mapToLong(inbox -> inbox.patience).max().orElse(0);
    while (outstanding < wanted && Waiter.now() >= restUntil) {
      SubscriptionAcknowledgement[] sent =
          acknowledgements.toArray(SubscriptionAcknowledgement[]::new);
      acknowledgements.clear();
      outstanding++;

      client
          .sendRequestAsync(
              new PublishRequest(client.newRequestHeader(token, uint(patience)), sent))
          .whenComplete((response, failure) -> answered(response, failure, sent, served));
    }
  }

  private synchronized void answered(
      @Nullable UaResponseMessageType response,
      @Nullable Throwable failure,
      SubscriptionAcknowledgement[] sent,
      List<Inbox> served) {
    outstanding--;
    if (response instanceof PublishResponse published) {
      Inbox inbox = inboxes.get(published.getSubscriptionId());
      if (inbox != null && inbox.waiting.size() < MOST_WAITING) {
        inbox.waiting.add(new Arrival(published.getNotificationMessage(), Waiter.epochNanos()));
      }
    } else {
      refused(
          Optional.ofNullable(failure)
              .flatMap(UaException::extractStatusCode)
              .orElse(StatusCode.BAD),
          sent,
          served);
    }
    inboxes.values().forEach(inbox -> inbox.reader.wake());
  }

  private void refused(StatusCode status, SubscriptionAcknowledgement[] sent, List<Inbox> served) {
    restUntil = Waiter.now() + REST;
    if (status.value() == StatusCodes.Bad_TooManyPublishRequests) {
      // No further request until one of the outstanding ones has returned.
      mostOutstanding = Math.max(1, outstanding);
      acknowledgements.addAll(Arrays.asList(sent));
    }
    served.forEach(inbox -> inbox.refusal = status);
  }

  /** The messages of one subscription, for one thread. */
  public final class Inbox implements AutoCloseable {
    private final UInteger subscription;
    private final NodeId token;
    private final long patience;
    private final Waiter reader;
    private final List<Arrival> waiting = new ArrayList<>();
    private @Nullable StatusCode refusal;

    private Inbox(UInteger subscription, NodeId token, long patience, Waiter reader) {
      this.subscription = subscription;
      this.token = token;
      this.patience = patience;
      this.reader = reader;
    }

    /** The messages that have come. If there are none, it waits until woken or a moment is up. */
    public List<Arrival> take() {
      boolean empty;
      synchronized (Publisher.this) {
        fill(token);
        empty = waiting.isEmpty();
      }
      if (empty) {
        reader.pause(REST);
      }
      synchronized (Publisher.this) {
        List<Arrival> taken = new ArrayList<>(waiting);
        waiting.clear();
        return taken;
      }
    }

    /** Lets the server forget a message. */
    public void acknowledge(long number) {
      synchronized (Publisher.this) {
        acknowledgements.add(new SubscriptionAcknowledgement(subscription, uint(number)));
      }
    }

    /** Why the last request failed, if one has since this was last asked. */
    public Optional<StatusCode> refusal() {
      synchronized (Publisher.this) {
        Optional<StatusCode> last = Optional.ofNullable(refusal);
        refusal = null;
        return last;
      }
    }

    @Override
    public void close() {
      synchronized (Publisher.this) {
        inboxes.remove(subscription, this);
      }
    }
  }
}
