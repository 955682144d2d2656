package org.sensorsieve.lab.pools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import picocli.CommandLine;

class CampaignTest {
  @Test
  void theCountingBoundAllowsForTheNoise() {
    assertThat(new Campaign(1000, 4, 0, 1, 1).countingBound()).isCloseTo(35.27, within(0.01));
    assertThat(new Campaign(1000, 10, 0.05, 1, 1).countingBound()).isCloseTo(109.0, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"4, 12, 1.35", "10, 6, 1.2", "50, 2, 1.2"})
  void jointComesCloseToTheBoundAmongAThousandSensors(int faulty, int runs, double ratio) {
    Campaign campaign = new Campaign(1000, faulty, 0.05, runs, 1);

    assertThat(run(campaign, "joint", (int) (ratio * campaign.countingBound())).testsNeeded())
        .isPresent();
  }

  @Test
  void hwangKeepsWithinHisBoundWithoutErrorsAndFailsWithThem() {
    Campaign exact = new Campaign(1000, 10, 0, 20, 1);
    List<Campaign.Point> curve = run(exact, "hwang", 1000).curve();
    Campaign.Point last = curve.get(curve.size() - 1);

    assertThat(last.detection()).isEqualTo(1);
    assertThat(last.tests()).isLessThanOrEqualTo((int) Math.ceil(exact.countingBound()) + 10 - 1);
    assertThat(run(new Campaign(1000, 10, 0.05, 20, 1), "hwang", 1000).testsNeeded()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bgt", "joint", "hwang"})
  void aPointOfTheCurveIsWhatARunStoppedThereWouldGive(String name) {
    Campaign campaign = new Campaign(100, 3, 0.03, 6, 1);

    assertThat(run(campaign, name, 14).curve().get(14))
        .isEqualTo(run(campaign, name, 60).curve().get(14));
  }

  @Test
  void theVerbPrintsTheTestsNeededOrNull() {
    JsonObject cgt = json("--strategy=cgt");

    assertThat(cgt.get("testsNeeded").getAsDouble())
        .isBetween(
            cgt.get("countingBound").getAsDouble(), 4 * cgt.get("countingBound").getAsDouble());
    assertThat(json("--strategy=hwang").get("testsNeeded").isJsonNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "--error=0.5, --error",
    "--faulty=200, --faulty",
    "--runs=0, --runs",
    "--set=prior=2, strategy.prior",
    "--strategy=da, not a group test"
  })
  void theVerbNamesWhatIsWrong(String argument, String message) {
    assertThatThrownBy(() -> json(argument))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static JsonObject json(String argument) {
    StringWriter out = new StringWriter();
    PoolsVerb verb = new PoolsVerb();
    new CommandLine(verb)
        .setOut(new PrintWriter(out, true))
        .setOverwrittenOptionsAllowed(true)
        .parseArgs(
            "--sensors=200",
            "--faulty=3",
            "--error=0.05",
            "--strategy=bgt",
            "--runs=20",
            "--json",
            argument);
    assertThat(verb.call()).isZero();
    return JsonParser.parseString(out.toString()).getAsJsonObject();
  }

  private static Campaign.Result run(Campaign campaign, String name, int limit) {
    return campaign.run(Services.strategy(name), campaign.settingsFor(name), limit, Progress.NONE);
  }
}
