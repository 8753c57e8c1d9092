package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.MessageDecoder;
import io.github.junitpyodide.internal.interpreter.protocol.MessageEncoder;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.Request.Interrupt;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.tree.HostTree;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A guest, and the queue of the messages that it has sent. */
public final class Connection implements Guest.Listener {
  /** How long an engine may take to confirm the end of a guest that was killed. */
  static final Duration TO_END = Duration.ofSeconds(30);

  /**
   * A message and the time at which it arrived. An arrival without a message only wakes the thread
   * that is polling.
   */
  record Arrival(@Nullable GuestMessage message, long nanos) {}

  private final BlockingQueue<Arrival> inbox = new LinkedBlockingQueue<>();

  /** This queue receives one element when the engine has ended the guest. */
  private final BlockingQueue<Boolean> ended = new LinkedBlockingQueue<>(1);

  private final AtomicLong lastId = new AtomicLong();
  private @Nullable FixtureHost fixtures;
  private final NanoClock clock;
  private final BytecodeCache bytecode;
  private final Guest guest;
  private volatile long awaitedId;
  private volatile @Nullable HostTree tree;
  private volatile @Nullable OutputHost outputs;
  private volatile boolean alive = true;
  private volatile @Nullable Crashed crash;

  /** Starts a guest with {@code starter}. */
  public Connection(
      Function<Guest.Listener, Guest> starter, BytecodeCache bytecode, NanoClock clock) {
    this.clock = clock;
    this.bytecode = bytecode;
    this.guest = starter.apply(this);
  }

  /**
   * Decodes a frame and queues its message. A frame that cannot be read is queued as a crash.
   * Throwing would end the engine's thread, and leave the caller waiting for a reply.
   */
  @Override
  public void onFrame(Frame frame) {
    GuestMessage message;
    try {
      message = MessageDecoder.decode(frame);
    } catch (ProtocolViolationException e) {
      message = Crashed.seenByHost(CrashCause.PROTOCOL, String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      message = Crashed.seenByHost(CrashCause.OTHER, "the JVM could not read its message: " + e);
    }
    post(message);
  }

  @Override
  public void onEnd(String reason) {
    post(Crashed.seenByHost(CrashCause.OTHER, "the engine has stopped: " + reason));
    ended.offer(true);
  }

  /** Sends a request under a new id. From now on, only a reply with that id counts. */
  public void send(Request request, RequestContext context, List<byte[]> blobs) {
    long id = lastId.incrementAndGet();
    Frame frame = MessageEncoder.request(id, request, context, blobs);
    awaitedId = id;
    guest.send(frame);
  }

  /** Asks Python to end an {@code await} that is over its limit. */
  void sendInterrupt() {
    guest.send(
        MessageEncoder.request(
            lastId.incrementAndGet(), new Interrupt(), RequestContext.SETUP, List.of()));
  }

  /** Answers the question or pause in which the guest is blocked. */
  public void answer(HostAnswer answer) {
    guest.reply(MessageEncoder.answer(answer));
  }

  /** Lets the guest read this tree. */
  public void serve(HostTree tree) {
    this.tree = tree;
  }

  /** Sets the receiver of the output messages of the suite that is about to start. */
  public void serveOutputsWith(OutputHost host) {
    outputs = host;
  }

  void pass(OutputMessage message) {
    OutputHost host = outputs;
    if (host == null) {
      throw new ProtocolViolationException("it spoke of outputs outside a suite");
    }
    host.serve(message, tree).ifPresent(this::answer);
  }

  HostTree tree() {
    HostTree served = tree;
    if (served == null) {
      throw new ProtocolViolationException("it asked for files of the host, and was shown none");
    }
    return served;
  }

  long awaitedId() {
    return awaitedId;
  }

  /**
   * Waits for the engine to end a guest that was killed, and returns whether the guest ended in
   * time.
   */
  public boolean awaitEnd() throws InterruptedException {
    if (clock.poll(ended, TO_END.toNanos()) == null) {
      return false;
    }
    ended.offer(true);
    return true;
  }

  /** Makes a {@link #poll} on another thread return. */
  void wake() {
    inbox.add(new Arrival(null, clock.now()));
  }

  void post(GuestMessage message) {
    if (message instanceof Crashed) {
      alive = false;
    }
    inbox.add(new Arrival(message, clock.now()));
  }

  /**
   * Returns the next message, or null if none arrives in time. After a crash, every call returns
   * that crash, so that no caller waits for a dead guest.
   */
  @Nullable Arrival poll(long nanos) throws InterruptedException {
    if (crash != null) {
      return new Arrival(crash, clock.now());
    }
    Arrival arrival = clock.poll(inbox, nanos);
    if (arrival != null && arrival.message() instanceof Crashed first) {
      crash = first;
    }
    return arrival;
  }

  /** Lets the guest's suite use {@code selenium} fixtures. */
  public void serveFixturesWith(FixtureHost host) {
    fixtures = host;
  }

  FixtureHost fixtures() {
    if (fixtures == null) {
      throw new ProtocolViolationException("it asked for a fixture outside a suite");
    }
    return fixtures;
  }

  NanoClock clock() {
    return clock;
  }

  public Guest guest() {
    return guest;
  }

  public BytecodeCache bytecode() {
    return bytecode;
  }

  /**
   * Returns false once the guest has crashed or been killed, even if the crash has not been polled
   * yet.
   */
  public boolean isAlive() {
    return alive;
  }

  /** Ends the guest, without waiting. */
  public void kill() {
    alive = false;
    guest.kill();
  }
}
