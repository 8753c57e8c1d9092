package io.github.junitpyodide.internal.interpreter.tree;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage.WriteOutput;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the outputs of one suite on the host. */
public final class OutputFiles {
  private final Set<Path> written = new HashSet<>();
  private final Map<Path, byte[]> junitXml = new HashMap<>();
  private final Progress progress;
  private @Nullable String problem;

  public OutputFiles(Progress progress) {
    this.progress = progress;
  }

  /**
   * Writes an output file. A failure does not disturb the tests, and is reported later by {@link
   * #problem}.
   */
  public void write(WriteOutput output, HostTree tree) {
    try {
      Optional<Path> file = tree.outputAt(output.path());
      if (file.isPresent()) {
        write(output, file.get());
      } else {
        progress.sayOnce(
            "Warning: %s is not written, since it leads out of %s. To allow that, give its option among pytest's arguments."
                .formatted(output.path(), tree.root()));
      }
    } catch (IOException | InvalidPathException e) {
      if (problem == null) {
        problem =
            "pytest's output %s cannot be written (%s). Name another path."
                .formatted(output.path(), e);
      }
    }
  }

  private void write(WriteOutput output, Path file) throws IOException {
    boolean isFirst = written.add(file);
    Path directory = file.getParent();
    if (directory != null && !Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    boolean replaces =
        switch (output.mode()) {
          case REPLACE, JUNIT_XML -> true;
          case LOG -> isFirst;
          case APPEND -> false;
        };
    Files.write(file, output.bytes(), CREATE, replaces ? TRUNCATE_EXISTING : APPEND);
    if (output.mode() == OutputMessage.WriteMode.JUNIT_XML) {
      junitXml.put(file, output.bytes());
    }
  }

  /** Returns the content that was written for pytest's {@code --junitxml}, by file. */
  public Map<Path, byte[]> junitXml() {
    return Map.copyOf(junitXml);
  }

  /** Returns the error message for the first output that could not be written, if there was one. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }
}
