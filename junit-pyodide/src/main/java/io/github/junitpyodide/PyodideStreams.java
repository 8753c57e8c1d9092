package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The guest's standard streams. A setting lasts until the test ends, or the class, if no test was
 * running. By default stdin is at its end, and output goes to {@code System.out} and {@code
 * System.err}. Output is always captured as well.
 *
 * <p>Handlers run on a helper thread while the guest waits, and must not call the interpreter. One
 * that throws an {@link ErrnoException} makes Python raise that {@code OSError}. Any other
 * exception is {@code EIO} to Python, and fails the call, with that exception as a cause.
 *
 * <p>Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PyodideStreams {

  /** Stdin is this text. */
  void stdin(String text);

  /** Stdin is these bytes. */
  void stdin(byte[] bytes);

  /** Stdin is this stream, which is read as Python asks for more, and is not closed. */
  void stdin(InputStream stream);

  /** Stdin asks for one line at a time. */
  void stdinByLine(LineReader handler);

  /** Stdin asks for a buffer to be filled. */
  void stdinByBuffer(BufferHandler handler);

  /** Stdin is at its end. */
  void stdinEof();

  /** Reading stdin fails with {@code EIO}. */
  void stdinError();

  /** Whether stdin says that it is a terminal. */
  void stdinIsatty(boolean isatty);

  /** Standard output. */
  Output stdout();

  /** Standard error. */
  Output stderr();

  /**
   * Gives all parts to a listener, in order, on the thread that called the interpreter. Output that
   * comes quickly is joined into one part.
   */
  void listener(Consumer<OutputPart> listener);

  /** Calls a handler in place of each {@code time.sleep}. */
  void onSleep(Consumer<Duration> handler);

  /** One of the two output streams. A handler takes the place of the one before it. */
  @API(status = STABLE, since = "0.1")
  interface Output {
    /** Passes on each line without its end. An unfinished one follows when the call ends. */
    Output byLine(Consumer<String> handler);

    /** Passes on each byte, from 0 to 255. */
    Output byByte(IntConsumer handler);

    /** Passes on each write. If the handler takes a part only, it is called again with the rest. */
    Output byBuffer(BufferHandler handler);

    /** Whether the stream says that it is a terminal. */
    Output isatty(boolean isatty);

    /** Goes back to the default. */
    Output reset();
  }

  /** Supplies lines of input. */
  @API(status = STABLE, since = "0.1")
  @FunctionalInterface
  interface LineReader {
    /**
     * The next line without its end, or null at the end of input.
     *
     * @param prompt what was passed to {@code input}; empty for other reads
     */
    @Nullable String readLine(String prompt) throws IOException;
  }

  /** Fills a buffer with input, or takes output from it. */
  @API(status = STABLE, since = "0.1")
  @FunctionalInterface
  interface BufferHandler {
    /**
     * Returns how many bytes it has put or taken. For input, 0 or -1 is the end. A count that is
     * more than the buffer holds, or 0 for output, is {@code EIO} to Python.
     */
    int handle(byte[] buffer) throws IOException;
  }
}
