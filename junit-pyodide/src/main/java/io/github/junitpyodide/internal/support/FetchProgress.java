package io.github.junitpyodide.internal.support;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** A download that is under way. All of them share one line on standard error. */
public final class FetchProgress implements AutoCloseable {
  private static final int USUAL_WIDTH = 80;
  private static final Object LOCK = new Object();

  private static @Nullable FetchLine line;
  private static @Nullable Timer timer;
  private static int groups;

  private final String what;
  private volatile String detail = "";

  /** Downloads that belong together, although there may be pauses between them. */
  public static final class Group implements AutoCloseable {
    private Group() {}

    @Override
    public void close() {
      synchronized (LOCK) {
        groups--;
        endIfIdle();
      }
    }
  }

  private FetchProgress(String what) {
    this.what = Urls.redact(what);
  }

  /** Starts a group. It prints nothing unless something is fetched. */
  public static Group group() {
    synchronized (LOCK) {
      groups++;
      return new Group();
    }
  }

  /** Announces a download, by the words that follow "Fetching". */
  public static FetchProgress start(String what) {
    FetchProgress download = new FetchProgress(what);
    synchronized (LOCK) {
      if (line == null) {
        line = new FetchLine(FetchProgress::write, terminalWidth());
      }
      line.add(download, groups > 0);
      if (timer == null) {
        timer = tickEachSecond(line);
      }
    }
    return download;
  }

  private static Timer tickEachSecond(FetchLine shown) {
    Timer ticker = new Timer("junit-pyodide-progress", true);
    ticker.schedule(
        new TimerTask() {
          @Override
          public void run() {
            synchronized (LOCK) {
              shown.tick();
            }
          }
        },
        1000,
        1000);
    return ticker;
  }

  private static void write(String text) {
    Progress.endLineOfResults();
    System.err.print(text);
    System.err.flush();
  }

  /** Prints other output where the line is, which comes back when it next changes. */
  static void makeRoomFor(Runnable output) {
    synchronized (LOCK) {
      if (line != null) {
        line.erase();
      }
      output.run();
    }
  }

  /** 0 unless standard error is a terminal that can erase a line. */
  @SuppressWarnings("SystemConsoleNull")
  private static int terminalWidth() {
    Object console = System.console();
    try {
      // A console tells only of standard input and output. JDK 22 to 24 always have one.
      if (console == null
          || "dumb".equals(System.getenv("TERM"))
          || !Files.isSameFile(Path.of("/dev/fd/1"), Path.of("/dev/fd/2"))
          || (Runtime.version().feature() >= 22
              && !(boolean) Console.class.getMethod("isTerminal").invoke(console))) {
        return 0;
      }
    } catch (IOException | ReflectiveOperationException unknown) {
      return 0;
    }
    String columns = System.getenv().getOrDefault("COLUMNS", "");
    return columns.matches("\\d{1,4}") ? Integer.parseInt(columns) : USUAL_WIDTH;
  }

  private static void endIfIdle() {
    if (groups == 0 && line != null && line.isIdle() && timer != null) {
      line.reset();
      timer.cancel();
      timer = null;
    }
  }

  /** Sets what the line adds to the name, such as {@code 12 of 40 MB}. */
  public void detail(String text) {
    detail = " (" + text + ")";
  }

  @Override
  public void close() {
    synchronized (LOCK) {
      if (line != null) {
        line.remove(this);
      }
      endIfIdle();
    }
  }

  @Override
  public String toString() {
    return what + detail;
  }
}
