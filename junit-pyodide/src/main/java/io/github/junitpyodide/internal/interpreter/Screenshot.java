package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture of the guest's page at the end of a call. It is taken once, when a failure first needs
 * it.
 */
final class Screenshot {
  private final Guest guest;
  private final Path directory;
  private final @Nullable String obstacle;
  private @Nullable List<String> lines;

  Screenshot(Guest guest, Path directory, @Nullable String obstacle) {
    this.guest = guest;
    this.directory = directory;
    this.obstacle = obstacle;
  }

  /**
   * Returns why the browser cannot draw the page after a call with this result, or null if it can.
   */
  static @Nullable String obstacle(ExchangeResult result) {
    if (result.reply() instanceof Paused) {
      return "a suite holds the main thread";
    }
    return result.overrun() != null && result.overrun().killed()
        ? "the main thread did not stop"
        : null;
  }

  /** Takes the picture now. Call this before the page is closed. */
  void take() {
    var unused = lines();
  }

  /**
   * Returns the line for a failure's message that says where the picture is, or why there is none.
   * The list is empty if the guest has no page.
   */
  List<String> lines() {
    if (lines == null) {
      lines = guest.hasPage() ? List.of("screenshot: " + save()) : List.of();
    }
    return lines;
  }

  private String save() {
    if (obstacle != null) {
      return "none, since " + obstacle;
    }
    // The interrupt is cleared for now, so that a test that has timed out gets its picture too.
    boolean interrupted = Thread.interrupted();
    try {
      byte[] png = guest.screenshot();
      Path file =
          Files.createDirectories(directory).resolve(Hashes.sha256(png).substring(0, 16) + ".png");
      return Files.write(file, png).toUri().toString();
    } catch (FileSystemException e) {
      return "none, since junit.pyodide.screenshot.dir cannot be written: " + e;
    } catch (IOException e) {
      return "none: " + e.getMessage();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
