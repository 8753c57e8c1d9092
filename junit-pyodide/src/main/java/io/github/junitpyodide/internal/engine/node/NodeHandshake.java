package io.github.junitpyodide.internal.engine.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.ChildProcess;
import io.github.junitpyodide.internal.support.Resources;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts Node, and accepts only the connection that presents the random token which Node was given.
 */
final class NodeHandshake {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(60);

  private NodeHandshake() {}

  /**
   * Starts a Node process. The process is passed to {@code onIdle} whenever its last guest has
   * ended.
   */
  static NodeProcess start(Path executable, Consumer<NodeProcess> onIdle) {
    String token = UUID.randomUUID().toString();
    ChildProcess child = null;
    try (ServerSocket server =
        new ServerSocket(0, 4, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      ProcessBuilder command = new ProcessBuilder(executable.toString(), "-");
      command.environment().put("JUNIT_PYODIDE_CHANNEL", server.getLocalPort() + " " + token);
      child = new ChildProcess(command, Resources.bytes("engine/node/node-main.js"));
      server.setSoTimeout(100);
      long deadline = System.nanoTime() + CONNECT_TIMEOUT.toNanos();
      while (child.isAlive() && System.nanoTime() - deadline < 0) {
        Socket socket;
        try {
          socket = server.accept();
        } catch (SocketTimeoutException e) {
          continue;
        }
        String version = readGreeting(socket, token);
        if (version != null) {
          NodeProcess process = new NodeProcess(child, socket, version, onIdle);
          process.listen();
          return process;
        }
        socket.close();
      }
      throw new IOException(child.isAlive() ? "it did not connect in time" : child.end());
    } catch (IOException e) {
      if (child != null) {
        child.destroy();
      }
      throw new PyodideSetupException(
          "Node ("
              + executable
              + ") did not start: "
              + e.getMessage()
              + "\nIt must be Node 18 or newer. Name another executable in junit.pyodide.node, or choose the engine GRAALWASM.",
          e);
    }
  }

  /**
   * Reads the first packet of a connection. Returns Node's version, or null if some other program
   * has connected.
   */
  private static @Nullable String readGreeting(Socket socket, String token) {
    try {
      socket.setSoTimeout(5000);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      int length = in.readInt();
      if (length < 0 || length > 200 || in.readByte() != NodeProcess.HELLO) {
        return null;
      }
      in.readInt();
      String hello = new String(in.readNBytes(length), UTF_8);
      return hello.startsWith(token + " ") ? hello.substring(token.length() + 1) : null;
    } catch (IOException e) {
      return null;
    }
  }
}
