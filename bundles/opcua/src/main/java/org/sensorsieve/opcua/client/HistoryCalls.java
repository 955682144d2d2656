package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Service;

/** HistoryRead on a session. For one thread. */
final class HistoryCalls implements Historian {
  private static final long PAUSE_MILLIS = 300;

  private final Connection connection;
  private final Contents contents;

  HistoryCalls(Connection connection) {
    this.connection = connection;
    contents = new Contents(connection);
  }

  @Override
  public Answer ask(Query query, ByteString point) throws UaException {
    return call(query, point, false);
  }

  @Override
  public void release(Query query, ByteString point) throws UaException {
    call(query, point, true);
  }

  @Override
  public void pause() {
    connection.waiter().sleep(PAUSE_MILLIS);
  }

  private Answer call(Query query, ByteString point, boolean release) throws UaException {
    ReadRawModifiedDetails details =
        new ReadRawModifiedDetails(
            false, dateTime(query.start()), dateTime(query.end()), uint(query.most()), false);
    try {
      HistoryReadResult result =
          connection
              .batched(
                  Service.READ,
                  List.of(
                      new HistoryReadValueId(query.tag(), null, QualifiedName.NULL_VALUE, point)),
                  batch ->
                      connection
                          .await(
                              connection
                                  .client()
                                  .historyReadAsync(details, query.stamps(), release, batch))
                          .getResults(),
                  status -> new HistoryReadResult(status, ByteString.NULL_VALUE, null))
              .get(0);
      return new Answer(
          result.getStatusCode(),
          decode(result.getHistoryData()),
          Objects.requireNonNullElse(result.getContinuationPoint(), ByteString.NULL_VALUE));
    } catch (UaException | UaRuntimeException e) {
      connection.check();
      return Answer.of(
          UaException.extractStatusCode(e).orElse(new StatusCode(StatusCodes.Bad_DecodingError)));
    }
  }

  private List<TagValue> decode(@Nullable ExtensionObject data) {
    return data != null
            && !data.isNull()
            && data.decode(connection.client().getStaticEncodingContext())
                instanceof HistoryData history
        ? Arrays.stream(Objects.requireNonNullElse(history.getDataValues(), new DataValue[0]))
            .map(value -> contents.plain(value, 0))
            .toList()
        : List.of();
  }

  private static DateTime dateTime(long nanos) {
    return new DateTime(Instant.EPOCH.plusNanos(nanos));
  }
}
