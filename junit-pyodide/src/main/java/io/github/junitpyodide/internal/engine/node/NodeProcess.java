package io.github.junitpyodide.internal.engine.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.engine.ChildProcess;
import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.support.Threads;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A Node process that runs {@code node-main.js}.
 *
 * <p>Frames travel over a loopback socket, which nothing that the guest prints can reach. The
 * process kills itself when the socket closes, so it cannot outlive the JVM.
 */
final class NodeProcess {
  // A packet consists of a length, a kind, a guest's number and a body. The kinds must match those
  // in node-main.js.
  private static final int START = 1;
  private static final int SEND = 2;
  private static final int REPLY = 3;
  private static final int SIGNAL = 4;
  private static final int STOP = 5;
  static final int HELLO = 6;
  private static final int MESSAGE = 7;
  private static final int ENDED = 8;
  private static final int BUFFER_BYTES = 1 << 16;

  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(2);

  private final ChildProcess child;
  private final Socket socket;
  private final DataInputStream in;
  private final DataOutputStream out;
  private final String version;
  private final Consumer<NodeProcess> onIdle;
  private final NavigableMap<Integer, NodeGuest> guests = new ConcurrentSkipListMap<>();
  private int lastNumber;
  private volatile boolean alive = true;

  NodeProcess(ChildProcess child, Socket socket, String version, Consumer<NodeProcess> onIdle)
      throws IOException {
    this.child = child;
    this.socket = socket;
    this.version = version;
    this.onIdle = onIdle;
    socket.setSoTimeout(0);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), BUFFER_BYTES));
    out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), BUFFER_BYTES));
  }

  void listen() {
    NodeProcesses.add(this);
    Threads.daemon("node", this::read, 0).start();
  }

  String version() {
    return version;
  }

  boolean isAlive() {
    return alive && child.isAlive();
  }

  /** Returns whether all guests of this process have been told to stop. */
  boolean isUnused() {
    return guests.values().stream().allMatch(guest -> guest.isStopping);
  }

  /** Starts a guest in this process. The process must be idle, unless the new guest is a spare. */
  synchronized Guest host(byte[] settings, Guest.Listener listener) {
    NodeGuest guest = new NodeGuest(++lastNumber, listener);
    guests.put(guest.number, guest);
    guest.write(START, settings.length, out -> out.write(settings));
    if (!alive) {
      endAll("the Node process has ended");
    }
    return guest;
  }

  /**
   * Starts a guest in the process that runs {@code other}. Returns empty if {@code other} has
   * ended.
   */
  static Optional<Guest> hostBeside(Guest other, byte[] settings, Guest.Listener listener) {
    return ((NodeGuest) other).hostBeside(settings, listener);
  }

  void destroy() {
    alive = false;
    NodeProcesses.remove(this);
    child.destroy();
    try {
      socket.close();
    } catch (IOException e) {
      // The error is ignored, because the process has been killed anyway.
    }
  }

  private void read() {
    try {
      while (true) {
        int length = in.readInt();
        int kind = in.readByte();
        int number = in.readInt();
        if (kind == MESSAGE) {
          Frame frame = Frame.readFrom(in);
          NodeGuest guest = guests.get(number);
          if (guest != null) {
            guest.listener.onFrame(frame);
          }
        } else if (kind == ENDED) {
          end(number, new String(in.readNBytes(length), UTF_8));
        } else {
          throw new IllegalStateException("a packet has the unknown kind " + kind);
        }
      }
    } catch (IOException e) {
      alive = false;
      endAll("the Node process died: " + child.end());
    } catch (OutOfMemoryError e) {
      alive = false;
      endAll("it sent more than the JVM's heap holds");
    } catch (RuntimeException | Error e) {
      alive = false;
      endAll("the JVM could not read from Node: " + e);
    } finally {
      destroy();
    }
  }

  /**
   * Ends all guests, the newest first. A spare is thus known to be dead before the end of its
   * predecessor makes a caller take it.
   */
  private void endAll(String reason) {
    guests.descendingKeySet().forEach(number -> end(number, reason));
  }

  private synchronized void end(int number, String reason) {
    NodeGuest guest = guests.remove(number);
    if (guest != null) {
      try {
        if (alive && guests.isEmpty()) {
          onIdle.accept(this);
        }
      } finally {
        guest.ended.complete(true);
        guest.listener.onEnd(reason);
      }
    }
  }

  private interface Body {
    void writeTo(DataOutputStream out) throws IOException;
  }

  private final class NodeGuest implements Guest {
    private final int number;
    private final Listener listener;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile boolean isStopping;

    NodeGuest(int number, Listener listener) {
      this.number = number;
      this.listener = listener;
    }

    Optional<Guest> hostBeside(byte[] settings, Listener next) {
      synchronized (NodeProcess.this) {
        return guests.containsKey(number) ? Optional.of(host(settings, next)) : Optional.empty();
      }
    }

    @Override
    public void send(Frame frame) {
      write(SEND, (int) frame.size(), frame::writeTo);
    }

    @Override
    public void reply(Frame frame) {
      write(REPLY, (int) frame.size(), frame::writeTo);
    }

    @Override
    public void signal(int signal) {
      write(SIGNAL, 1, out -> out.write(signal));
    }

    @Override
    public String expose(Path file) {
      return file.toAbsolutePath().toString();
    }

    @Override
    public void kill() {
      // A worker that is blocked in Node's native code cannot be stopped, but its process can.
      var unused =
          ended
              .completeOnTimeout(false, STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
              .thenAccept(
                  inTime -> {
                    if (!inTime) {
                      destroy();
                    }
                  });
      write(STOP, 0, out -> {});
      isStopping = true;
      NodeProcesses.endIfExiting(NodeProcess.this);
    }

    private void write(int kind, int length, Body body) {
      synchronized (out) {
        if (!guests.containsKey(number)) {
          return;
        }
        try {
          out.writeInt(length);
          out.write(kind);
          out.writeInt(number);
          body.writeTo(out);
          out.flush();
        } catch (IOException e) {
          // The reading thread meets the same error, and tells the listener.
          alive = false;
        }
      }
    }
  }
}
