package org.sensorsieve.opcua.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A network between two loopback ports, whose connections a test can cut. */
final class Relay implements AutoCloseable {
  private final ServerSocket entrance = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  Relay(int port) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            Socket near = entrance.accept();
            Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
            open.add(near);
            threads.submit(() -> copy(near, far));
            threads.submit(() -> copy(far, near));
          }
        });
  }

  private static long copy(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      return from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  String url() {
    return "opc.tcp://127.0.0.1:" + entrance.getLocalPort();
  }

  int connections() {
    open.removeIf(Socket::isClosed);
    return open.size();
  }

  void cut() throws IOException {
    for (Socket socket : List.copyOf(open)) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    cut();
    threads.shutdownNow();
  }
}
