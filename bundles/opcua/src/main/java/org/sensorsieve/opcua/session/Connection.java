package org.sensorsieve.opcua.session;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** One thread's use of a session that others may share. */
public final class Connection implements AutoCloseable {
  /** Milliseconds that a request may take. */
  public static final int TIMEOUT = 20_000;

  /** A service call on a batch of operations, with one result for each. */
  public interface Call<Q, R> {
    R @Nullable [] with(List<Q> batch) throws UaException;
  }

  private final SharedSession session;
  private final Waiter waiter;

  Connection(SharedSession session, Waiter waiter) {
    this.session = session;
    this.waiter = waiter;
  }

  /** Opens a session of its own. */
  public static Connection open(Access access, Waiter waiter) throws UaException, IOException {
    return new Connection(SharedSession.open(access, new BatchSizes(), waiter), waiter);
  }

  public OpcUaClient client() {
    return session.client();
  }

  public Waiter waiter() {
    return waiter;
  }

  /**
   * The same session for a helper's thread, which must end before this is closed. It is not closed
   * itself.
   */
  public Connection lend(Waiter helper) {
    return new Connection(session, helper);
  }

  /** The security mode and policy in use. */
  public String security() {
    return session.choice().toString();
  }

  /** What is weak about the session's security by now, each with the cure. */
  public List<String> weaknesses() {
    return session.choice().weaknesses(Instant.now());
  }

  /** Throws if the session is lost. */
  public void check() throws UaException {
    if (session.lost()) {
      throw new UaException(StatusCodes.Bad_ConnectionClosed, "the connection was lost");
    }
  }

  /** Gives up a session that no longer works, for all that share it. */
  public void abandon() {
    session.lose();
  }

  public <T> T await(CompletableFuture<T> request) throws UaException {
    T response = waiter.await(request, TIMEOUT);
    check();
    return response;
  }

  /** Starts to take the messages of a subscription, for each of which it waits so many ms. */
  public Publisher.Inbox listen(UInteger subscription, long patience) throws UaException {
    NodeId token = await(client().getSessionAsync()).getAuthenticationToken();
    return session.publisher().open(subscription, token, patience, waiter);
  }

  /** Deletes a subscription, which would otherwise live on in a session that others keep open. */
  public void delete(UInteger subscription) {
    if (!session.lost()) {
      SharedSession.finish(client().deleteSubscriptionsAsync(List.of(subscription)));
    }
  }

  /** Reads an attribute of each node; one that the server will not give has a bad status. */
  public List<DataValue> read(List<NodeId> nodes, AttributeId attribute) throws UaException {
    return batched(
        Service.READ,
        nodes.stream()
            .map(node -> new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE))
            .toList(),
        this::readBatch,
        DataValue::new);
  }

  private DataValue @Nullable [] readBatch(List<ReadValueId> batch) throws UaException {
    DataValue[] values =
        await(client().readAsync(0, TimestampsToReturn.Neither, batch)).getResults();
    // Some servers refuse the operations past their limit, and not the call.
    if (values != null
        && values.length > 1
        && values[values.length - 1].statusCode().value() == StatusCodes.Bad_TooManyOperations) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    return values;
  }

  /**
   * Runs operations in batches that the server accepts, whether or not it states its limits. A call
   * that fails for its size, or for an operation that is denied, is halved until it passes.
   *
   * @param refusal makes the result of an operation that fails in that way even alone
   */
  public <Q, R> List<R> batched(
      Service service, List<Q> operations, Call<Q, R> call, Function<StatusCode, R> refusal)
      throws UaException {
    List<R> results = new ArrayList<>();
    int size = session.sizes().of(service);
    while (results.size() < operations.size()) {
      check();
      List<Q> batch =
          operations.subList(results.size(), Math.min(operations.size(), results.size() + size));
      R[] answers;
      try {
        answers = call.with(batch);
      } catch (UaException e) {
        if (!mayPassInParts(e.getStatusCode())) {
          throw e;
        }
        if (batch.size() == 1) {
          results.add(refusal.apply(e.getStatusCode()));
        } else {
          size = batch.size() / 2;
          remember(service, e.getStatusCode(), size);
        }
        continue;
      }
      if (answers == null || answers.length != batch.size()) {
        throw new UaException(
            StatusCodes.Bad_UnknownResponse, "the server did not answer every operation of a call");
      }
      results.addAll(Arrays.asList(answers));
    }
    return results;
  }

  private static boolean mayPassInParts(StatusCode status) {
    return status.value() == StatusCodes.Bad_TooManyOperations
        || Statuses.isTooLarge(status)
        || Statuses.isDenied(status);
  }

  /** One large value says nothing about the next call; a count or a closed channel does. */
  private void remember(Service service, StatusCode status, int size) {
    if (status.value() == StatusCodes.Bad_TooManyOperations
        || status.value() == StatusCodes.Bad_TcpMessageTooLarge) {
      session.sizes().limit(service, size);
    }
  }

  /** Makes a last attempt to write, when the worker has already been stopped. */
  public void farewell(List<WriteValue> writes) throws UaException {
    Waiter unstopped = new Waiter();
    batched(
        Service.WRITE,
        writes,
        batch -> unstopped.await(client().writeAsync(batch), SharedSession.GRACE).getResults(),
        status -> status);
  }

  @Override
  public void close() {
    session.leave(waiter);
  }
}
