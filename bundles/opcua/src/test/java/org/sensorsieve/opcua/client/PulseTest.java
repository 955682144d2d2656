package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;
import org.sensorsieve.opcua.clock.TagValue;

class PulseTest {
  private final Pulse pulse = new Pulse(0);

  private static TagValue good(long source, double value) {
    return new TagValue(source, source, source, value, true);
  }

  private static TagValue bad(long source) {
    return new TagValue(source, source, source, null, false);
  }

  @Test
  void aTagThatIsSentOnChangeIsSubscribedToAgainEverMoreRarely() {
    int remakes = 0;
    for (long now = 0; now < Duration.ofHours(2).toMillis(); now += 1000) {
      if (pulse.due(now)) {
        pulse.remake(now);
        remakes++;
      }
    }
    // Eight doublings from 5 s take 21 minutes, and then it is once in 15.
    assertThat(remakes).isEqualTo(14);
  }

  @Test
  void theOldValueOfANewItemRevivesNeitherASilentSensorNorAFailedOne() {
    pulse.admit(good(100, 1), StatusCodes.Good, 0);
    pulse.remake(5000);
    assertThat(pulse.admit(good(200, 1), StatusCodes.Good, 5000)).isFalse();

    pulse.admit(bad(300), StatusCodes.Bad_SensorFailure, 6000);
    pulse.remake(16_000);
    assertThat(pulse.admit(good(50, 2), StatusCodes.Good, 16_000)).isFalse();
    pulse.remake(36_000);
    assertThat(pulse.admit(good(400, 2), StatusCodes.Good, 36_000)).isTrue();
  }

  @Test
  void anItemThatTheServerEndedIsDueAtOnceAndItsSuccessorIsBelieved() {
    pulse.admit(good(100, 1), StatusCodes.Good, 9000);
    pulse.admit(bad(200), StatusCodes.Bad_NodeIdUnknown, 9000);
    assertThat(pulse.due(9000)).isTrue();
    pulse.remake(9000);
    assertThat(pulse.admit(good(100, 1), StatusCodes.Good, 9100)).isTrue();
    assertThat(pulse.ended()).isFalse();
  }
}
