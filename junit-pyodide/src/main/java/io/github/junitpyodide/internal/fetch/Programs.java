package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Finds and runs npm, pip and uv. Arguments go to them as a list, never through a shell. */
final class Programs {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(10);
  private static final int LINES_SHOWN = 15;

  private Programs() {}

  /** The program on the {@code PATH} of the given environment. */
  static Optional<Path> find(Map<String, String> env, String name) {
    List<String> endings =
        File.separatorChar == '\\' ? List.of(".exe", ".cmd", ".bat") : List.of("");
    String path =
        env.entrySet().stream()
            .filter(variable -> variable.getKey().equalsIgnoreCase("PATH"))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse("");
    for (String folder : path.split(File.pathSeparator, -1)) {
      for (String ending : endings) {
        File file = new File(folder.replace("\"", ""), name + ending);
        if (!folder.isEmpty() && file.isFile() && file.canExecute()) {
          return Optional.of(file.toPath().toAbsolutePath());
        }
      }
    }
    return Optional.empty();
  }

  /** Runs a command to its end, and gives its standard output. */
  static String run(List<String> command, Map<String, String> env, Path folder, Cache cache)
      throws FetchException {
    try (Cache.Scratch scratch = cache.scratch()) {
      Path out = scratch.folder().resolve("out");
      Path err = scratch.folder().resolve("err");
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(folder.toFile())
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
          process.destroyForcibly();
        }
      }
      if (process.exitValue() != 0) {
        throw new FetchException("exit status " + process.exitValue() + lastLines(err));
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

  private static String lastLines(Path log) throws IOException {
    List<String> lines =
        new String(Files.readAllBytes(log), UTF_8).lines().filter(line -> !line.isBlank()).toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - LINES_SHOWN))
        .map(line -> "\n    " + (line.length() > 600 ? line.substring(0, 600) + " ..." : line))
        .collect(joining());
  }
}
