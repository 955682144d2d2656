package org.sensorsieve.lib.milo;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

class ReleasingTransportTest {
  /** Milo's own transport still holds the port in about one round of seven. */
  @Test
  void thePortIsFreeAsSoonAsItIsUnbound() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    for (int round = 0; round < 200; round++) {
      int port;
      try (ServerSocket socket = new ServerSocket(0, 1, loopback)) {
        port = socket.getLocalPort();
      }
      ReleasingTransport transport = new ReleasingTransport();
      transport.bind(null, new InetSocketAddress(loopback, port));
      transport.unbind();
      assertThatCode(() -> new ServerSocket(port, 1, loopback).close()).doesNotThrowAnyException();
    }
  }
}
