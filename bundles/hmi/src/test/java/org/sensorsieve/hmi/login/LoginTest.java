package org.sensorsieve.hmi.login;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.login.Attempts;
import org.sensorsieve.core.login.Passwords;

class LoginTest {
  private Instant now = Instant.EPOCH;
  private final Clock clock =
      new Clock() {
        @Override
        public Instant instant() {
          return now;
        }

        @Override
        public ZoneId getZone() {
          return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
          return this;
        }
      };
  private final Users users =
      new Users(
          "",
          "day=sun,night=" + Passwords.hash("möön", 10, new Random(1)),
          false,
          Optional.empty());
  private final Sessions sessions = new Sessions(users, Duration.ofHours(1), clock, new Random(2));
  private final Login login = new Login(users, sessions, clock);

  @ParameterizedTest
  @CsvSource({
    "day, sun, true",
    "night, möön, true",
    "night, sun, false",
    "day, '', false",
    "nobody, sun, false"
  })
  void onlyAUsersOwnPasswordIsAccepted(String user, String password, boolean accepted) {
    assertThat(login.attempt(user, password, "a") instanceof Attempts.Accepted).isEqualTo(accepted);
  }

  @Test
  void aHashFromAnotherImplementationIsAccepted() {
    // Python: hashlib.pbkdf2_hmac("sha256", "möön".encode(), bytes(16), 1000)
    assertThat(
            Passwords.matches(
                "pbkdf2-sha256:1000:AAAAAAAAAAAAAAAAAAAAAA:MUawlvQ70qYN9dCT4SgWd_iLnHsbT6hKkhNp56ZsGFI",
                "möön"))
        .isTrue();
  }

  @Test
  void afterFiveFailuresANameAtOneAddressWaitsLongerEachTimeEvenWithTheRightPassword() {
    IntStream.range(0, 5).forEach(i -> login.attempt("day", "guess", "a"));

    assertThat(login.attempt("day", "sun", "a"))
        .isEqualTo(new Attempts.Wait<>(Duration.ofSeconds(5)));
    assertThat(login.attempt("day", "sun", "b")).isInstanceOf(Attempts.Accepted.class);
    now = now.plusSeconds(5);
    assertThat(login.attempt("day", "guess", "a")).isEqualTo(new Attempts.Wrong<>());
    assertThat(login.attempt("day", "sun", "a"))
        .isEqualTo(new Attempts.Wait<>(Duration.ofSeconds(10)));
  }

  @Test
  void guessesAtOneNameFromManyAddressesAreSlowedToo() {
    IntStream.range(0, 20).forEach(i -> login.attempt("day", "guess", "address " + i));

    assertThat(login.attempt("day", "sun", "new")).isInstanceOf(Attempts.Wait.class);
    assertThat(login.attempt("night", "möön", "new")).isInstanceOf(Attempts.Accepted.class);
  }

  @Test
  void guessesAtManyNamesFromOneAddressAreSlowedAndHoldUpNoOtherName() {
    IntStream.range(0, 20).forEach(i -> login.attempt("name " + i, "guess", "proxy"));

    assertThat(login.attempt("name 0", "again", "proxy")).isInstanceOf(Attempts.Wait.class);
    assertThat(login.attempt("day", "sun", "proxy")).isInstanceOf(Attempts.Accepted.class);
  }

  @Test
  void failuresAreForgottenAfterAQuietHour() {
    IntStream.range(0, 5).forEach(i -> login.attempt("day", "guess", "a"));
    now = now.plus(Duration.ofMinutes(61));
    login.attempt("day", "guess", "a");

    assertThat(login.attempt("day", "sun", "a")).isInstanceOf(Attempts.Accepted.class);
  }

  @Test
  void lookingAtThePageDoesNotKeepASessionAlive() {
    Session session = sessions.open("day", "sun", true);

    now = now.plus(Duration.ofMinutes(59));
    assertThat(sessions.find(session.id())).isPresent();
    now = now.plus(Duration.ofMinutes(2));
    assertThat(sessions.find(session.id())).isEmpty();
  }

  @Test
  void aSessionInUseEndsAfterTwelveHours() {
    Session session = sessions.open("day", "sun", true);
    while (now.isBefore(Instant.EPOCH.plus(Sessions.LONGEST))) {
      now = now.plus(Duration.ofMinutes(30));
      assertThat(sessions.find(session.id()).map(sessions::use)).hasValue(true);
    }

    now = now.plusSeconds(1);
    assertThat(sessions.find(session.id())).isEmpty();
  }

  @Test
  void aUserWithTooManySessionsLosesTheOldestAndNobodyElseAny() {
    Session other = sessions.open("night", "secret", true);
    Session oldest = sessions.open("day", "sun", true);
    IntStream.range(0, Sessions.MOST_FOR_A_USER).forEach(i -> sessions.open("day", "sun", true));

    assertThat(sessions.find(oldest.id())).isEmpty();
    assertThat(sessions.find(other.id())).isPresent();
  }
}
