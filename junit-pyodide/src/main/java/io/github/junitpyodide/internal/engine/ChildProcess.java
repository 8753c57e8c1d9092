package io.github.junitpyodide.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.support.Threads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;

/**
 * A child process whose output is read through a pipe, and whose last lines are kept for error
 * messages. A child that inherited the JVM's streams would corrupt Surefire's channel.
 */
public final class ChildProcess {
  private static final int KEPT_LINES = 12;

  /**
   * Longer lines of output are dropped. Node prints the source line of an error, and Pyodide's
   * source lines are over 100 kB long.
   */
  private static final int LONGEST_LINE = 300;

  private final Process process;
  private final Thread drain;
  private final Deque<String> lastLines = new ConcurrentLinkedDeque<>();

  /** Starts the command. The process's standard input stays open, and nothing is written to it. */
  public ChildProcess(ProcessBuilder command) throws IOException {
    process = command.redirectErrorStream(true).start();
    drain = Threads.daemon("child-output", this::drain, 0);
    drain.start();
  }

  /** Starts the command, with the given bytes as its whole input. */
  public ChildProcess(ProcessBuilder command, byte[] input) throws IOException {
    this(command);
    try (OutputStream stdin = process.getOutputStream()) {
      stdin.write(input);
    } catch (IOException e) {
      // The process has already ended, and end() reports why.
    }
  }

  /** Returns whether the process is still running. */
  public boolean isAlive() {
    return process.isAlive();
  }

  public void destroy() {
    process.destroyForcibly();
  }

  /** Returns the last lines of the process's output. */
  public String output() {
    return String.join("\n", lastLines);
  }

  /** Closes the process's standard input, and waits up to ten seconds for the process to exit. */
  public void closeInputAndWait() {
    try {
      process.getOutputStream().close();
      var unused = process.waitFor(10, TimeUnit.SECONDS);
    } catch (IOException e) {
      // The process has already ended.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Waits briefly for the process to exit, and returns its exit status and last lines of output.
   */
  public String end() {
    try {
      drain.join(1000);
      String status =
          process.waitFor(1, TimeUnit.SECONDS)
              ? "exit status " + process.exitValue()
              : "it closed its channel";
      return lastLines.isEmpty() ? status : status + "\n" + output();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return "the wait for it was interrupted";
    }
  }

  private void drain() {
    try (InputStream in = process.getInputStream()) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next == '\n') {
          keep(line);
        } else if (line.size() <= LONGEST_LINE) {
          line.write(next);
        }
      }
      keep(line);
    } catch (IOException e) {
      // The process was destroyed.
    }
  }

  private void keep(ByteArrayOutputStream line) {
    String text = line.toString(UTF_8).strip();
    if (line.size() <= LONGEST_LINE && !text.isEmpty()) {
      lastLines.add(text);
      if (lastLines.size() > KEPT_LINES) {
        lastLines.remove();
      }
    }
    line.reset();
  }
}
