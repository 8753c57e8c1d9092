package io.github.junitpyodide.internal.interpreter.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.PyodideStreams;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext.StreamModes;
import io.github.junitpyodide.internal.support.Ids;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The input, handlers and listener that a test has set for the guest's streams. */
public final class StreamSettings implements PyodideStreams {

  /** Reads at most {@code size} bytes of stdin, and returns no bytes at the end of input. */
  private interface StdinReader {
    byte[] read(int size, String prompt) throws IOException;
  }

  /**
   * A source of stdin. Each source has a new number, from which the guest sees that the source has
   * changed.
   */
  private record StdinSource(StdinReader reader, long number) {}

  private final OutputSettings stdout = new OutputSettings();
  private final OutputSettings stderr = new OutputSettings();
  private volatile @Nullable StdinSource stdin;
  private volatile boolean stdinIsatty;
  private volatile @Nullable Consumer<OutputPart> listener;
  private volatile @Nullable Consumer<Duration> onSleep;

  @Override
  public void stdin(String text) {
    stdin(text.getBytes(UTF_8));
  }

  @Override
  public void stdin(byte[] bytes) {
    stdin(new ByteArrayInputStream(bytes));
  }

  @Override
  public void stdin(InputStream stream) {
    stdinByBuffer(stream::read);
  }

  @Override
  public void stdinByLine(LineReader handler) {
    requireNonNull(handler);
    AtomicReference<InputStream> rest = new AtomicReference<>(InputStream.nullInputStream());
    use(
        (size, prompt) -> {
          if (requireNonNull(rest.get()).available() == 0) {
            String line = handler.readLine(prompt);
            rest.set(
                new ByteArrayInputStream(
                    (line == null ? "" : line.endsWith("\n") ? line : line + "\n")
                        .getBytes(UTF_8)));
          }
          return requireNonNull(rest.get()).readNBytes(size);
        });
  }

  @Override
  public void stdinByBuffer(BufferHandler handler) {
    requireNonNull(handler);
    use(
        (size, prompt) -> {
          byte[] buffer = new byte[size];
          int count = handler.handle(buffer);
          if (count < -1 || count > size) {
            throw new ErrnoException("EIO");
          }
          return Arrays.copyOf(buffer, Math.max(count, 0));
        });
  }

  @Override
  public void stdinEof() {
    stdin = null;
  }

  @Override
  public void stdinError() {
    use(
        (size, prompt) -> {
          throw new ErrnoException("EIO");
        });
  }

  private void use(StdinReader reader) {
    stdin = new StdinSource(reader, Ids.next());
  }

  @Override
  public void stdinIsatty(boolean isatty) {
    stdinIsatty = isatty;
  }

  @Override
  public Output stdout() {
    return stdout;
  }

  @Override
  public Output stderr() {
    return stderr;
  }

  @Override
  public void listener(Consumer<OutputPart> listener) {
    this.listener = requireNonNull(listener);
  }

  @Override
  public void onSleep(Consumer<Duration> handler) {
    onSleep = requireNonNull(handler);
  }

  /** Returns the state of the streams, which each request passes to the guest. */
  public StreamModes modes() {
    StdinSource source = stdin;
    return new StreamModes(
        List.of(stdinIsatty, stdout.isTerminal(), stderr.isTerminal()),
        List.of(source != null, stdout.isHandled(), stderr.isHandled()),
        source == null ? 0 : source.number());
  }

  /** Calls the handler of stdin, which may block. */
  public byte[] read(int size, String prompt) throws IOException {
    StdinSource source = stdin;
    return source == null || size == 0 ? new byte[0] : source.reader().read(size, prompt);
  }

  /** Calls the handler of file descriptor 1 or 2, which may block. */
  public void write(int fd, byte[] bytes) throws IOException {
    (fd == 1 ? stdout : stderr).write(bytes);
  }

  /** Returns the handler that replaces {@code time.sleep}, if the test has set one. */
  public Optional<Consumer<Duration>> sleepHandler() {
    return Optional.ofNullable(onSleep);
  }

  @Nullable Consumer<OutputPart> currentListener() {
    return listener;
  }

  void finishLines() {
    stdout.finish();
    stderr.finish();
  }
}
