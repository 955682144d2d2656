package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;

class HistoryReaderTest {
  private static final long STEP = TimeUnit.SECONDS.toNanos(10);
  private static final long NOW = 180_000_000 * STEP;
  private static final long FROM = NOW - TimeUnit.DAYS.toNanos(60);

  enum Quirk {
    NONE,
    CUTS_WITHOUT_A_POINT,
    CUTS_AT_FIVE,
    KEEPS_THE_NEWEST,
    SKIPS_ONE_BETWEEN_PAGES,
    POINTS_LOOP,
    POINTS_LAPSE,
    EMPTY_FIRST_PAGES,
    ANSWERS_OUTSIDE,
    INCLUDES_THE_END,
    ONLY_SOURCE_TIME,
    ONLY_SERVER_TIME,
    UNTIMED_UNLESS_BOTH,
    TIMES_OUT_NOW_AND_THEN,
    SMALL_MESSAGES
  }

  /** A historian whose values are their numbers, and end now. */
  private static class Server implements Historian {
    final Quirk quirk;
    final int count;
    final long step;
    int calls;
    int points;

    Server(Quirk quirk, int count, long step) {
      this.quirk = quirk;
      this.count = count;
      this.step = step;
    }

    long time(int number) {
      return NOW - (count - 1L - number) * step;
    }

    private int from(long time) {
      return (int) Math.max(0, Math.min(count, -Math.floorDiv(time(0) - time, step)));
    }

    @Override
    public Answer ask(Query query, ByteString point) {
      calls++;
      points -= point.length() > 0 ? 1 : 0;
      long refusal = refusal(query, point);
      if (refusal != StatusCodes.Good) {
        return Answer.of(new StatusCode(refusal));
      }
      int from =
          point.length() > 0 && quirk != Quirk.POINTS_LOOP
              ? ByteBuffer.wrap(point.bytesOrEmpty()).getInt()
              : from(query.start());
      int end = from(query.end() + (quirk == Quirk.INCLUDES_THE_END ? 1 : 0));
      int most =
          quirk == Quirk.CUTS_AT_FIVE
              ? 5
              : quirk == Quirk.EMPTY_FIRST_PAGES && point.length() == 0 ? 0 : query.most();
      from = quirk == Quirk.KEEPS_THE_NEWEST ? Math.max(from, end - most) : from;
      int to = Math.min(end, from + most);
      IntStream numbers =
          from >= end && quirk == Quirk.ANSWERS_OUTSIDE
              ? IntStream.of(-1_000_000)
              : IntStream.range(from, to);
      boolean untimed =
          quirk == Quirk.UNTIMED_UNLESS_BOTH && query.stamps() != TimestampsToReturn.Both;
      List<TagValue> values =
          numbers
              .mapToObj(
                  n ->
                      new TagValue(
                          untimed || quirk == Quirk.ONLY_SERVER_TIME ? 0 : time(n),
                          untimed ? 0 : time(n),
                          0,
                          (double) n,
                          true))
              .toList();
      boolean more = to < end && quirk != Quirk.CUTS_WITHOUT_A_POINT;
      points += more ? 1 : 0;
      return new Answer(
          StatusCode.GOOD,
          values,
          more
              ? ByteString.of(
                  ByteBuffer.allocate(4)
                      .putInt(to + (quirk == Quirk.SKIPS_ONE_BETWEEN_PAGES ? 1 : 0))
                      .array())
              : ByteString.NULL_VALUE);
    }

    long refusal(Query query, ByteString point) {
      return switch (quirk) {
        case POINTS_LAPSE ->
            point.length() > 0 ? StatusCodes.Bad_ContinuationPointInvalid : StatusCodes.Good;
        case ONLY_SOURCE_TIME ->
            query.stamps() != TimestampsToReturn.Source
                ? StatusCodes.Bad_TimestampNotSupported
                : StatusCodes.Good;
        case ONLY_SERVER_TIME ->
            query.stamps() != TimestampsToReturn.Server
                ? StatusCodes.Bad_TimestampsToReturnInvalid
                : StatusCodes.Good;
        case TIMES_OUT_NOW_AND_THEN -> calls % 3 == 1 ? StatusCodes.Bad_Timeout : StatusCodes.Good;
        case SMALL_MESSAGES ->
            query.most() > 100 ? StatusCodes.Bad_ResponseTooLarge : StatusCodes.Good;
        default -> StatusCodes.Good;
      };
    }

    @Override
    public void release(Query query, ByteString point) {
      points--;
    }

    @Override
    public void pause() {}
  }

  private static HistoryReader.Past read(Historian server, Timestamps clock) throws UaException {
    return new HistoryReader(server, clock).read(NodeId.NULL_VALUE, FROM, NOW);
  }

  private static void assertNewest(HistoryReader.Past past, Server server, int count) {
    int first = server.count - count;
    assertThat(past.values().values().stream().mapToDouble(value -> value.number(-1)).toArray())
        .isEqualTo(IntStream.range(first, server.count).asDoubleStream().toArray());
    assertThat(past.values().firstKey()).isEqualTo(server.time(first));
  }

  @ParameterizedTest
  @EnumSource
  void everyValueIsReadAndEveryPointGivenBack(Quirk quirk) throws UaException {
    for (Timestamps clock : List.of(Timestamps.AUTO, Timestamps.SERVER)) {
      Server server = new Server(quirk, 7200, STEP);
      HistoryReader.Past past = read(server, clock);
      assertNewest(past, server, 7200);
      assertThat(past.shortfall()).isEmpty();
      assertThat(server.points).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {10, 1000, 60_000})
  void ofTooManyValuesTheNewestAreRead(long millis) throws UaException {
    Server server =
        new Server(Quirk.CUTS_WITHOUT_A_POINT, 2_000_000, TimeUnit.MILLISECONDS.toNanos(millis));
    assertNewest(read(server, Timestamps.AUTO), server, HistoryReader.MOST_VALUES);
  }

  @ParameterizedTest
  @CsvSource({
    "0x800A0000, FAILING, Bad_Timeout",
    "0x801F0000, DENIED, Bad_UserAccessDenied",
    "0x80720000, UNSUPPORTED, Bad_HistoryOperationUnsupported",
    "0x80A10000, UNSUPPORTED, Bad_TimestampNotSupported"
  })
  void whatCameBeforeALastingFailureIsKeptAndTheCauseIsNamed(
      String code, Shortfall.Cause cause, String name) throws UaException {
    Server server =
        new Server(Quirk.NONE, 7200, STEP) {
          @Override
          long refusal(Query query, ByteString point) {
            return query.start() < NOW - 360 * STEP ? Long.decode(code) : StatusCodes.Good;
          }
        };
    HistoryReader.Past past = read(server, Timestamps.AUTO);
    assertNewest(past, server, 361);
    assertThat(past.shortfall()).contains(new Shortfall(cause, name));
  }

  @Test
  void answersThatOnlyEverPointOnComeToAnEnd() throws UaException {
    Server server =
        new Server(Quirk.NONE, 0, STEP) {
          @Override
          public Answer ask(Query query, ByteString point) {
            return new Answer(StatusCode.GOOD, List.of(), ByteString.of(new byte[] {1}));
          }
        };
    assertThat(read(server, Timestamps.AUTO).shortfall())
        .map(Shortfall::why)
        .contains("its answers have no end");
  }
}
