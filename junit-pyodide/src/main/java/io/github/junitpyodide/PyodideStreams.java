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
 * The guest's standard streams. A setting lasts until the test ends. A setting that is made while
 * no test is running lasts until the class ends. By default stdin is at end of file, and output
 * goes to {@code System.out} and {@code System.err}. Output is always captured as well.
 *
 * <p>Handlers run on a helper thread while the guest waits, and must not call the interpreter. A
 * handler that throws an {@link ErrnoException} makes Python raise that {@code OSError}. Any other
 * exception reaches Python as {@code EIO}, and fails the call with that exception as a cause.
 *
 * <p>Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PyodideStreams {

  /** Makes stdin supply the given text. */
  void stdin(String text);

  /** Makes stdin supply the given bytes. */
  void stdin(byte[] bytes);

  /**
   * Makes stdin read from the given stream. The stream is read as Python asks for more, and is not
   * closed.
   */
  void stdin(InputStream stream);

  /** Makes stdin ask a handler for one line at a time. */
  void stdinByLine(LineReader handler);

  /** Makes stdin ask a handler to fill a buffer. */
  void stdinByBuffer(BufferHandler handler);

  /** Makes stdin report end of file. */
  void stdinEof();

  /** Makes every read of stdin fail with {@code EIO}. */
  void stdinError();

  /** Sets whether stdin reports that it is a terminal. */
  void stdinIsatty(boolean isatty);

  /** Returns the settings of standard output. */
  Output stdout();

  /** Returns the settings of standard error. */
  Output stderr();

  /**
   * Passes every {@link OutputPart} to a listener, in order, on the thread that called the
   * interpreter. Writes that follow each other quickly are joined into one part.
   */
  void listener(Consumer<OutputPart> listener);

  /** Calls a handler in place of each {@code time.sleep}. */
  void onSleep(Consumer<Duration> handler);

  /**
   * The settings of standard output or standard error. Setting a handler replaces the previous
   * handler.
   */
  @API(status = STABLE, since = "0.1")
  interface Output {
    /**
     * Passes each line to a handler, without its line feed. An unfinished last line is passed when
     * the call into Python ends.
     */
    Output byLine(Consumer<String> handler);

    /** Passes each byte to a handler, as a number from 0 to 255. */
    Output byByte(IntConsumer handler);

    /**
     * Passes each write to a handler. If the handler takes only some of the bytes, it is called
     * again with the rest.
     */
    Output byBuffer(BufferHandler handler);

    /** Sets whether the stream reports that it is a terminal. */
    Output isatty(boolean isatty);

    /** Restores the defaults: the stream has no handler, and is not a terminal. */
    Output reset();
  }

  /** Supplies lines of input. */
  @API(status = STABLE, since = "0.1")
  @FunctionalInterface
  interface LineReader {
    /**
     * Returns the next line without its line feed, or null at the end of input.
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
     * Returns how many bytes the handler has put into the buffer or taken from it. For input, 0 or
     * -1 means end of file. A count that exceeds the buffer's length, or 0 for output, reaches
     * Python as {@code EIO}.
     */
    int handle(byte[] buffer) throws IOException;
  }
}
