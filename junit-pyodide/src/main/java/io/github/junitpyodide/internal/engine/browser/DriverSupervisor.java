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
 * A program that runs a driver, and ends it and its browser when its own input closes. The system
 * closes that however the tests' JVM ends, even by SIGKILL; a driver alone would live on.
 *
 * <p>It runs with no class but this one on its class path.
 */
final class DriverSupervisor {
  private static final long MILLIS_BETWEEN_LOOKS = 500;

  /** A browser that has lost its driver is no longer among the descendants. */
  private static final Set<ProcessHandle> SEEN = ConcurrentHashMap.newKeySet();

  private DriverSupervisor() {}

  /** Takes a directory to delete at the end, then the driver's command. */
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
    while (!driver.waitFor(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS)) {
      look();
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

  private static void look() {
    SEEN.removeIf(process -> !process.isAlive());
    ProcessHandle.current().descendants().forEach(SEEN::add);
  }

  private static void end(File directory) {
    look();
    for (ProcessHandle process : List.copyOf(SEEN)) {
      process.descendants().forEach(SEEN::add);
    }
    SEEN.forEach(ProcessHandle::destroyForcibly);
    // A process that is dying may still write a file, or on Windows hold one.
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
