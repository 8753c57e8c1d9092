package io.github.junitpyodide.internal.engine.graalwasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;

/**
 * The only methods of the JVM that {@code graal-worker.js} can call. Through them, the guest can
 * read the runtime's files and the files that were exposed to it, but no other file of the host.
 */
public final class GraalHost {
  private static final String RUNTIME = "file:///runtime/";
  private static final SecureRandom RANDOM = new SecureRandom();

  private final RuntimeDirectory distribution;
  private final Guest.Listener listener;
  private final BiFunction<String, Supplier<String>, Value> evaluator;
  private final GraalTimers timers = new GraalTimers();
  private final ByteBuffer signals = ByteBuffer.allocateDirect(Integer.BYTES);
  private final BlockingQueue<Frame> replies = new LinkedBlockingQueue<>();
  private final Map<String, Path> exposed = new ConcurrentHashMap<>();

  GraalHost(
      RuntimeDirectory distribution,
      Guest.Listener listener,
      BiFunction<String, Supplier<String>, Value> evaluator) {
    this.distribution = distribution;
    this.listener = listener;
    this.evaluator = evaluator;
  }

  static ByteBuffer toBuffer(Frame frame) {
    return ByteBuffer.wrap(frame.encode());
  }

  GraalTimers timers() {
    return timers;
  }

  void offerReply(Frame frame) {
    replies.add(frame);
  }

  String expose(Path file) {
    String location = "file:///exposed/" + exposed.size();
    exposed.put(location, file);
    return location;
  }

  @Export
  public void send(Value frame) {
    List<byte[]> parts = new ArrayList<>();
    long at = Integer.BYTES;
    for (int left = frame.readBufferInt(ByteOrder.BIG_ENDIAN, 0); left > 0; left--) {
      byte[] part = new byte[frame.readBufferInt(ByteOrder.BIG_ENDIAN, at)];
      frame.readBuffer(at + Integer.BYTES, part, 0, part.length);
      parts.add(part);
      at += Integer.BYTES + part.length;
    }
    listener.onFrame(new Frame(parts));
  }

  @Export
  public ByteBuffer awaitReply() throws InterruptedException {
    return toBuffer(replies.take());
  }

  @Export
  public ByteBuffer signals() {
    return signals;
  }

  @Export
  public boolean exists(String location) {
    return find(location).isPresent();
  }

  @Export
  public ByteBuffer read(String location) {
    try {
      return ByteBuffer.wrap(
          Files.readAllBytes(find(location).orElseThrow(() -> new NoSuchFileException(location))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Export
  public Value evaluate(String location) {
    return evaluator.apply(
        SlashPaths.name(location), () -> new String(read(location).array(), UTF_8));
  }

  @Export
  public ByteBuffer random(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return ByteBuffer.wrap(bytes);
  }

  @Export
  public String wasmFrames(Value error) {
    return GraalFrames.of(error);
  }

  @Export
  public double now() {
    return timers.now() / 1e6;
  }

  @Export
  public void schedule(int id, double millis) {
    timers.schedule(id, millis);
  }

  @Export
  public void cancel(int id) {
    timers.cancel(id);
  }

  @Export
  public String atob(String text) {
    return new String(Base64.getMimeDecoder().decode(text), StandardCharsets.ISO_8859_1);
  }

  @Export
  public String btoa(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  @Export
  public String resolve(String url, String base) {
    return URI.create(base).resolve(url).toString().replaceFirst("^file:/+", "file:///");
  }

  private Optional<Path> find(String location) {
    String name = location.startsWith(RUNTIME) ? location.substring(RUNTIME.length()) : "";
    if (name.matches("\\w[\\w.+-]*")) {
      return Optional.of(distribution.directory().resolve(name)).filter(Files::isRegularFile);
    }
    return Optional.ofNullable(exposed.get(location));
  }
}
