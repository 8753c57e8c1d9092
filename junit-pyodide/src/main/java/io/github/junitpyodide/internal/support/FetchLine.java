package io.github.junitpyodide.internal.support;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The single progress line for all downloads. On a terminal it is rewritten in place. Elsewhere it
 * is printed once for a group of downloads, and again only if they take long.
 */
final class FetchLine {
  private static final String ERASE = "\r\033[K";
  private static final int SECONDS_BETWEEN_PLAIN_LINES = 10;

  private final Consumer<String> out;
  private final int width;
  private final List<Object> downloads = new ArrayList<>();
  private int seconds;
  private boolean isAnnounced;
  private boolean isDrawn;

  /**
   * Creates a line for a terminal of the given width. A width of 0 means that the output is not a
   * terminal.
   */
  FetchLine(Consumer<String> out, int width) {
    this.out = out;
    this.width = width;
  }

  /** Adds a download, whose {@code toString} names it. */
  void add(Object download, boolean isInGroup) {
    downloads.add(download);
    if (width == 0 && !isAnnounced) {
      print("Fetching " + download + (isInGroup ? ", and whatever else the cache lacks" : ""));
    }
    isAnnounced = true;
    draw();
  }

  void remove(Object download) {
    downloads.remove(download);
    draw();
  }

  boolean isIdle() {
    return downloads.isEmpty();
  }

  /** Makes the next download start a new line. */
  void reset() {
    isAnnounced = false;
    seconds = 0;
  }

  /** Advances the elapsed time. The caller must call this once a second. */
  void tick() {
    if (isIdle()) {
      return;
    }
    seconds++;
    if (width == 0 && seconds % SECONDS_BETWEEN_PLAIN_LINES == 0) {
      print("Still fetching " + names() + " ... " + seconds + " s");
    }
    draw();
  }

  /** Takes the line off a terminal, until it is drawn again. */
  void erase() {
    if (isDrawn) {
      out.accept(ERASE);
      isDrawn = false;
    }
  }

  void draw() {
    if (width == 0 || isIdle()) {
      erase();
      return;
    }
    String start = Progress.PREFIX + "Fetching " + names();
    String end = " ... " + seconds + " s";
    // A line that wraps cannot be erased.
    int room = Math.max(0, width - 1 - end.length());
    out.accept(ERASE + start.substring(0, Math.min(start.length(), room)) + end + "\r");
    isDrawn = true;
  }

  private String names() {
    return downloads.stream().map(Object::toString).collect(joining("; "));
  }

  private void print(String text) {
    out.accept(Progress.PREFIX + text + System.lineSeparator());
  }
}
