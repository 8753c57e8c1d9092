package io.github.junitpyodide.internal.support;

import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Tells the user, on standard error, what was chosen and what takes time. */
public final class Progress implements AutoCloseable {
  static final String PREFIX = "[junit-pyodide] ";

  private static final long PERIOD_MILLIS = 10_000;
  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();
  private static volatile Runnable lineEnder = () -> {};

  private final Timer timer = new Timer("junit-pyodide-progress", true);

  private Progress() {}

  /** Sets what ends a line that the command line has begun, such as one of dots. */
  public static void setLineEnder(Runnable ender) {
    lineEnder = ender;
  }

  /** Call this before other output, so that it starts on a line of its own. */
  public static void endLine() {
    FetchProgress.makeRoomFor(Progress::endLineOfResults);
  }

  static void endLineOfResults() {
    lineEnder.run();
  }

  /** Prints a line, with the secrets of its URLs hidden. */
  public static void say(String message) {
    FetchProgress.makeRoomFor(
        () -> {
          endLineOfResults();
          System.err.println(PREFIX + Urls.redact(message));
        });
  }

  /** Prints a line, unless this JVM has printed it before. */
  public static void sayOnce(String message) {
    if (SAID.add(message)) {
      say(message);
    }
  }

  /** Announces long work, and reports every ten seconds until it is closed. */
  public static Progress start(String work) {
    say(work);
    Progress progress = new Progress();
    long start = System.nanoTime();
    progress.timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
            say(work + " ... " + seconds + " s");
          }
        },
        PERIOD_MILLIS,
        PERIOD_MILLIS);
    return progress;
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
