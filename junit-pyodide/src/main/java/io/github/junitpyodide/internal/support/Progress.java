package io.github.junitpyodide.internal.support;

import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Tells the user, on standard error, what was chosen and what takes time. Each run has its own, so
 * a second run in one JVM repeats the warnings of the first.
 */
public final class Progress {
  static final String PREFIX = "[junit-pyodide] ";
  private static final long PERIOD_MILLIS = 10_000;

  private final MessageOutput output;
  private final Set<String> said = ConcurrentHashMap.newKeySet();
  private final Downloads downloads;

  /** Long work that has been announced, and ends when it is closed. */
  public interface Activity extends AutoCloseable {
    @Override
    void close();
  }

  /** Creates an instance that prints to the JVM's standard error. */
  public Progress() {
    this(new StandardError());
  }

  /**
   * Creates an instance that prints to an output which it shares with other text, such as test
   * results.
   */
  public Progress(MessageOutput output) {
    this.output = output;
    downloads = new Downloads(output);
  }

  /** Returns the downloads that are under way. */
  public Downloads downloads() {
    return downloads;
  }

  /** Makes the output that follows, such as a test's own, start on a line of its own. */
  public void endLine() {
    downloads.makeRoomFor(output::endLine);
  }

  /** Prints a line, with the secrets of its URLs hidden. */
  public void say(String message) {
    downloads.makeRoomFor(
        () -> output.printMessage(PREFIX + Urls.redact(message) + System.lineSeparator()));
  }

  /** Prints a line, unless this run has printed it before. */
  public void sayOnce(String message) {
    if (said.add(message)) {
      say(message);
    }
  }

  /**
   * Announces long work, and repeats the message every ten seconds until the returned activity is
   * closed.
   */
  public Activity start(String work) {
    say(work);
    long start = System.nanoTime();
    return repeat(
        PERIOD_MILLIS,
        () ->
            say(work + " ... " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s"));
  }

  /** Does work at a fixed period on a thread of its own, until the result is closed. */
  static Activity repeat(long periodMillis, Runnable work) {
    Timer timer = new Timer("junit-pyodide-progress", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            work.run();
          }
        },
        periodMillis,
        periodMillis);
    return timer::cancel;
  }

  private static final class StandardError implements MessageOutput {
    @Override
    public void endLine() {
      // Every message ends its own line, and nothing else is written through this output.
    }
  }
}
