package io.github.junitpyodide.internal.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The downloads of a run that are under way. All of them share one line on standard error. */
public final class Downloads {
  private static final int USUAL_WIDTH = 80;

  private final MessageOutput output;
  private @Nullable FetchLine line;
  private Progress.@Nullable Activity ticking;
  private int groups;

  /** One download. Closing it removes it from the progress line. */
  public final class Transfer implements AutoCloseable {
    private final String what;
    private volatile String detail = "";

    private Transfer(String what) {
      this.what = Urls.redact(what);
    }

    /** Sets the text that follows the download's name, such as {@code 12 of 40 MB}. */
    public void detail(String text) {
      detail = " (" + text + ")";
    }

    @Override
    public void close() {
      end(this);
    }

    @Override
    public String toString() {
      return what + detail;
    }
  }

  Downloads(MessageOutput output) {
    this.output = output;
  }

  /**
   * Starts a group of downloads that are announced together, although there may be pauses between
   * them. Nothing is printed unless something is fetched.
   */
  public synchronized Progress.Activity group() {
    groups++;
    return this::endGroup;
  }

  /** Announces a download. {@code what} is the text that follows the word "Fetching". */
  public synchronized Transfer start(String what) {
    if (line == null) {
      line = new FetchLine(output::printMessage, terminalWidth());
    }
    Transfer download = new Transfer(what);
    line.add(download, groups > 0);
    if (ticking == null) {
      ticking = Progress.repeat(1000, this::tick);
    }
    return download;
  }

  /** Erases the line and prints other output in its place. The line returns when it changes. */
  synchronized void makeRoomFor(Runnable other) {
    if (line != null) {
      line.erase();
    }
    other.run();
  }

  private synchronized void tick() {
    Objects.requireNonNull(line).tick();
  }

  private synchronized void end(Transfer download) {
    Objects.requireNonNull(line).remove(download);
    stopIfIdle();
  }

  private synchronized void endGroup() {
    groups--;
    stopIfIdle();
  }

  private void stopIfIdle() {
    if (groups == 0 && line != null && line.isIdle() && ticking != null) {
      line.reset();
      ticking.close();
      ticking = null;
    }
  }

  /**
   * Returns the terminal's width, or 0 unless standard error is a terminal that can erase a line.
   */
  private static int terminalWidth() {
    try {
      if (!Terminals.isPresent()
          || "dumb".equals(System.getenv("TERM"))
          || !Files.isSameFile(Path.of("/dev/fd/1"), Path.of("/dev/fd/2"))) {
        return 0;
      }
    } catch (IOException unknown) {
      return 0;
    }
    String columns = System.getenv().getOrDefault("COLUMNS", "");
    return columns.matches("\\d{1,4}") ? Integer.parseInt(columns) : USUAL_WIDTH;
  }
}
