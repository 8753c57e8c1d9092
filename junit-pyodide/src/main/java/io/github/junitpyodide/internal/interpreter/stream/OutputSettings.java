package io.github.junitpyodide.internal.interpreter.stream;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.PyodideStreams;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The handler and the terminal flag that a test has set for stdout or stderr. */
final class OutputSettings implements PyodideStreams.Output {
  private static final int LONGEST_LINE = 16 << 20;

  private interface OutputHandler {
    void write(byte[] bytes) throws IOException;

    default void finish() {}
  }

  private volatile @Nullable OutputHandler sink;
  private volatile boolean isatty;

  @Override
  public PyodideStreams.Output byLine(Consumer<String> handler) {
    sink = new Lines(requireNonNull(handler));
    return this;
  }

  @Override
  public PyodideStreams.Output byByte(IntConsumer handler) {
    requireNonNull(handler);
    sink =
        bytes -> {
          for (byte each : bytes) {
            handler.accept(Byte.toUnsignedInt(each));
          }
        };
    return this;
  }

  @Override
  public PyodideStreams.Output byBuffer(PyodideStreams.BufferHandler handler) {
    requireNonNull(handler);
    sink =
        bytes -> {
          for (int done = 0; done < bytes.length; ) {
            int taken = handler.handle(Arrays.copyOfRange(bytes, done, bytes.length));
            if (taken <= 0 || taken > bytes.length - done) {
              throw new ErrnoException("EIO");
            }
            done += taken;
          }
        };
    return this;
  }

  @Override
  public PyodideStreams.Output isatty(boolean isatty) {
    this.isatty = isatty;
    return this;
  }

  @Override
  public PyodideStreams.Output reset() {
    sink = null;
    isatty = false;
    return this;
  }

  boolean isTerminal() {
    return isatty;
  }

  boolean isHandled() {
    return sink != null;
  }

  void write(byte[] bytes) throws IOException {
    OutputHandler current = sink;
    if (current != null) {
      current.write(bytes);
    }
  }

  void finish() {
    OutputHandler current = sink;
    if (current != null) {
      current.finish();
    }
  }

  private static final class Lines implements OutputHandler {
    private final Consumer<String> handler;
    private final Utf8Decoder decoder = new Utf8Decoder();
    private final StringBuilder line = new StringBuilder();

    Lines(Consumer<String> handler) {
      this.handler = handler;
    }

    @Override
    public void write(byte[] bytes) {
      String[] pieces = decoder.decode(bytes).split("\n", -1);
      for (int index = 0; index < pieces.length; index++) {
        line.append(pieces[index]);
        if (index < pieces.length - 1 || line.length() > LONGEST_LINE) {
          pass();
        }
      }
    }

    @Override
    public void finish() {
      if (!line.append(decoder.finish()).isEmpty()) {
        pass();
      }
    }

    private void pass() {
      String text = line.toString();
      line.setLength(0);
      handler.accept(text);
    }
  }
}
