package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs npm, pip and uv. Arguments go to them as a list, never through a shell. */
final class Programs {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(10);
  private static final int LINES_SHOWN = 15;

  private Programs() {}

  /** Runs a command to its end, and returns its standard output. */
  static String run(List<String> command, Map<String, String> env, Path directory, Cache cache)
      throws FetchException {
    requireSafe(command);
    try (Cache.Scratch scratch = cache.scratch()) {
      Path out = scratch.directory().resolve("out");
      Path err = scratch.directory().resolve("err");
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(directory.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().clear();
      builder.environment().putAll(env);
      Process process = builder.start();
      try {
        process.getOutputStream().close();
        if (!process.waitFor(TIME_LIMIT.toSeconds(), TimeUnit.SECONDS)) {
          throw new FetchException("no answer within " + TIME_LIMIT.toMinutes() + " minutes");
        }
      } finally {
        if (process.isAlive()) {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          // The process must end before the directories that it writes to are deleted.
          process.destroyForcibly().onExit().join();
        }
      }
      if (process.exitValue() != 0) {
        throw new FetchException(
            "exit status " + process.exitValue() + lastLines(err), process.exitValue());
      }
      return new String(Files.readAllBytes(out), UTF_8);
    } catch (IOException e) {
      throw new FetchException(String.valueOf(e.getMessage()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PyodideSetupException(
          command.get(0)
              + " was interrupted. If a time limit did that, allow more for the first run.",
          e);
    }
  }

  /**
   * Refuses shell metacharacters in the arguments of a batch file, such as npm.cmd or a shim for
   * pip. Windows starts a batch file through its shell.
   */
  static void requireSafe(List<String> command) throws FetchException {
    if (command.get(0).matches("(?i).*\\.(cmd|bat)")) {
      for (String argument : command.subList(1, command.size())) {
        if (argument.matches("(?s).*[&|<>^\"\n].*")) {
          throw new FetchException(
              "%s is a batch file, which would take a part of %s for a command. Put the program's .exe first on the PATH."
                  .formatted(command.get(0), argument));
        }
      }
    }
  }

  private static String lastLines(Path log) throws IOException {
    List<String> lines =
        new String(Files.readAllBytes(log), UTF_8).lines().filter(line -> !line.isBlank()).toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - LINES_SHOWN))
        .map(line -> "\n    " + (line.length() > 600 ? line.substring(0, 600) + " ..." : line))
        .collect(joining());
  }
}
