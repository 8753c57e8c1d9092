package io.github.junitpyodide.internal.engine.browser;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A program that runs a WebDriver server, and kills that driver and its browser when the program's
 * standard input closes. The operating system closes that input however the tests' JVM ends, even
 * by SIGKILL. Without a supervisor, the driver would keep running.
 *
 * <p>This is the only class on the program's class path, so it may use nothing but the JDK.
 */
final class DriverSupervisor {
  private static final long POLL_MILLIS = 500;

  /**
   * The descendant processes that have been seen so far. They are remembered because a browser
   * whose driver has died no longer counts as a descendant.
   */
  private static final Set<ProcessHandle> SEEN = ConcurrentHashMap.newKeySet();

  private DriverSupervisor() {}

  /**
   * Runs the driver. The first argument is a directory to delete on exit, and the others are the
   * driver's command.
   */
  public static void main(String[] arguments) throws InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> end(new File(arguments[0]))));
    Process driver;
    try {
      driver =
          new ProcessBuilder(List.of(arguments).subList(1, arguments.length))
              .redirectOutput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    } catch (IOException e) {
      System.err.println(e.getMessage());
      System.exit(1);
      return;
    }
    new Thread(DriverSupervisor::exitWhenInputCloses).start();
    while (!driver.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      recordDescendants();
    }
    System.exit(driver.exitValue());
  }

  private static void exitWhenInputCloses() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // An input that cannot be read counts as closed.
    }
    System.exit(0);
  }

  private static void recordDescendants() {
    SEEN.removeIf(process -> !process.isAlive());
    ProcessHandle.current().descendants().forEach(SEEN::add);
  }

  private static void end(File directory) {
    recordDescendants();
    for (ProcessHandle process : List.copyOf(SEEN)) {
      process.descendants().forEach(SEEN::add);
    }
    SEEN.forEach(ProcessHandle::destroyForcibly);
    // The deletion is retried, because a dying process may still write a file or, on Windows, hold
    // one open.
    for (int attempt = 0; attempt < 20 && !delete(directory); attempt++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
  }

  private static boolean delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    for (File child : Objects.requireNonNullElse(children, new File[0])) {
      delete(child);
    }
    return file.delete() || !file.exists();
  }
}
