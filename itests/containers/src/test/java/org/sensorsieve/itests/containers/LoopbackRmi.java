package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.server.RMISocketFactory;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/**
 * Keeps RMI on loopback. Pax Exam talks to Karaf over RMI, listens on all interfaces at both ends
 * and has no setting for it. In Karaf's JVM this class is a Java agent.
 */
public final class LoopbackRmi extends RMISocketFactory {
  /** Applies to this JVM. */
  public static void premain(String unused) throws IOException {
    if (getSocketFactory() == null) {
      setSocketFactory(new LoopbackRmi());
    }
  }

  /** Packs this class as an agent. */
  static Path agent(Path folder) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", LoopbackRmi.class.getName());
    String entry = LoopbackRmi.class.getName().replace('.', '/') + ".class";
    Path jar = folder.resolve("loopback-rmi.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream in = LoopbackRmi.class.getResourceAsStream("/" + entry)) {
      out.putNextEntry(new JarEntry(entry));
      in.transferTo(out);
    }
    return jar;
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), port);
  }

  @Override
  public ServerSocket createServerSocket(int port) throws IOException {
    return new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
  }
}
