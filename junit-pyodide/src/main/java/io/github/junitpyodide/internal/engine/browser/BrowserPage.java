package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Ids;
import io.github.junitpyodide.internal.support.Threads;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The JVM's side of one loaded page, which runs {@code page.mjs}: its WebSocket and its guests. */
final class BrowserPage implements PageServer.SocketListener {
  // A packet consists of a kind, a guest's number and a body. The kinds must match those in
  // page.mjs.
  static final int START = 1;
  static final int SEND = 2;
  static final int REPLY = 3;
  static final int SIGNAL = 4;
  private static final int STOP = 5;
  private static final int MESSAGE = 6;
  private static final int ENDED = 7;
  private static final int HEADER_BYTES = 5;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(2);

  private final PageResources site;
  private final WebDriverSession session;

  private final String name = String.valueOf(Ids.next());
  private final Map<Integer, BrowserGuest> guests = new ConcurrentHashMap<>();
  private final CompletableFuture<PageServer.Socket> socket = new CompletableFuture<>();
  private final CompletableFuture<String> closed = new CompletableFuture<>();
  private volatile boolean isolated;
  private volatile boolean mainThreadTaken;
  private volatile @Nullable CompletableFuture<Boolean> stopping;

  BrowserPage(PageResources site, WebDriverSession session) {
    this.site = site;
    this.session = session;
    site.server().expectSocket("socket/" + name, this);
  }

  String url() {
    return site.url("page.html?" + name);
  }

  void awaitConnection(Duration timeout) throws IOException {
    TimedWaits.await(socket, timeout, "its script did not connect");
  }

  boolean hasEnded() {
    return closed.isDone() || stopping != null;
  }

  /**
   * Waits until a page whose main-thread guest was stopped has closed its WebSocket. Throws if the
   * page did not close in time, in which case the whole browser has been closed.
   */
  void awaitGone() throws IOException {
    CompletableFuture<Boolean> stopped = stopping;
    if (stopped != null && !stopped.join()) {
      throw new IOException("its main thread did not stop");
    }
  }

  boolean hasRoom(boolean mainThread) {
    return mainThread ? guests.isEmpty() && !mainThreadTaken : !mainThreadTaken;
  }

  Guest host(RuntimeDirectory distribution, boolean mainThread, Guest.Listener listener) {
    // The number names the guest's mailbox on a server that all pages share.
    int number = Math.toIntExact(Ids.next());
    mainThreadTaken = mainThread;
    BrowserGuest guest = new BrowserGuest(this, site, number, mainThread || !isolated, listener);
    guests.put(number, guest);
    guest.start(distribution, mainThread);
    if (closed.isDone()) {
      guest.end(closed.join());
    }
    return guest;
  }

  boolean runsOnMainThread() {
    return mainThreadTaken;
  }

  byte[] screenshot() throws IOException {
    return session.screenshot();
  }

  void write(int kind, int guest, byte[] body) {
    socket
        .join()
        .send(ByteBuffer.allocate(HEADER_BYTES).put((byte) kind).putInt(guest).array(), body);
  }

  /**
   * Stops a guest. Stopping a guest on the main thread also ends the page. If the page does not
   * close in time, the whole browser is closed.
   */
  void stop(int guest) {
    if (mainThreadTaken) {
      stopping =
          closed
              .thenApply(reason -> true)
              .completeOnTimeout(false, STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
              .thenApplyAsync(
                  inTime -> {
                    if (!inTime) {
                      session.close();
                    }
                    return inTime;
                  },
                  Threads::execute);
    }
    guests.remove(guest);
    write(STOP, guest, new byte[0]);
  }

  @Override
  public void onOpen(PageServer.Socket opened, String query) {
    isolated = query.equals("isolated=true");
    socket.complete(opened);
  }

  @Override
  public void onPacket(DataInputStream packet) throws IOException {
    int kind = packet.readByte();
    BrowserGuest guest = guests.get(packet.readInt());
    if (guest != null && kind == MESSAGE) {
      guest.deliver(Frame.readFrom(packet));
    } else if (guest != null && kind == ENDED) {
      guest.end(new String(packet.readAllBytes(), UTF_8));
    } else if (guest != null) {
      guest.end("its page sent a packet of the unknown kind " + kind);
    }
  }

  @Override
  public void onClose(String reason) {
    site.server().remove("socket/" + name);
    closed.complete(reason);
    guests.values().forEach(guest -> guest.end(reason));
  }
}
