package org.sensorsieve.opcua.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.util.Map;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;
import org.sensorsieve.opcua.ScriptedMonitor;

class ServiceLevelTest extends ServerCase {
  @Test
  void theLevelRisesFromNoDataOnStandbyToHealthyWhenEveryMonitorJudges() throws Exception {
    start("S1");
    OpcUaClient client = anonymous();
    monitor.standby = true;
    awaitLevel(client, 1);

    monitor.standby = false;
    awaitLevel(client, 2);

    monitor.judge();
    awaitLevel(client, 255);

    server.addMonitor(new ScriptedMonitor("pier", Map.of(), server, "P1").control());
    awaitLevel(client, 100);
  }

  private static void awaitLevel(OpcUaClient client, int level) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(
                        client
                            .readValue(0, TimestampsToReturn.Neither, NodeIds.Server_ServiceLevel)
                            .value()
                            .value())
                    .isEqualTo(UByte.valueOf(level)));
  }
}
