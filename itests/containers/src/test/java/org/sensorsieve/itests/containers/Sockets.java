package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The TCP sockets of a process, from Linux's /proc. */
final class Sockets {
  private static final String LISTEN = "0A";
  private static final Set<String> LOOPBACK =
      Set.of("0100007F", "0000000000000000FFFF00000100007F", "00000000000000000000000001000000");

  private Sockets() {}

  /** A socket that listens, or that is connected to the remote port. */
  record Socket(boolean listening, boolean loopback, int port, int remotePort) {}

  static boolean visible() {
    return Files.exists(Path.of("/proc/net/tcp"));
  }

  /** None where the system does not show them. */
  static List<Socket> of(long pid) throws IOException {
    if (!visible()) {
      return List.of();
    }
    Set<String> owned = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          owned.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          continue;
        }
      }
    }
    List<Socket> sockets = new ArrayList<>();
    for (String table : List.of("tcp", "tcp6")) {
      Path file = Path.of("/proc/" + pid + "/net/" + table);
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        // Number, local address and port, remote address and port, state, ..., inode.
        String[] fields = line.strip().split("[\\s:]+", -1);
        if (fields.length > 13 && owned.contains("socket:[" + fields[13] + "]")) {
          sockets.add(
              new Socket(
                  fields[5].equals(LISTEN),
                  LOOPBACK.contains(fields[1]),
                  Integer.parseInt(fields[2], 16),
                  Integer.parseInt(fields[4], 16)));
        }
      }
    }
    return sockets;
  }

  static List<Socket> listening(long pid) throws IOException {
    return of(pid).stream().filter(Socket::listening).toList();
  }
}
