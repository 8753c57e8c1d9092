package io.github.junitpyodide.internal.interpreter.source;

import io.github.junitpyodide.internal.support.FileNames;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Records which of a guest's files come from the host, whether they were copied or mounted. */
public final class CopiedFiles {
  private volatile String guestDirectory;
  private final Map<String, Path> sources = new ConcurrentHashMap<>();

  /** Creates an empty record for a guest with the given working directory. */
  public CopiedFiles(String guestDirectory) {
    this.guestDirectory = guestDirectory;
  }

  /** Sets the directory from which relative paths start. */
  public void setWorkingDirectory(String directory) {
    guestDirectory = directory;
  }

  public String workingDirectory() {
    return guestDirectory;
  }

  /** Notes that a file or directory has been copied to a path in the guest. */
  public void add(Path source, String target) {
    sources.put(absolute(target), source.toAbsolutePath().normalize());
  }

  /** Returns the file on the host that a path in the guest comes from, if there is one. */
  public Optional<Path> sourceOf(String guestPath) {
    String path = absolute(guestPath);
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      Path source = sources.get(path.substring(0, end));
      try {
        Path file =
            source == null
                ? null
                : FileNames.resolve(source, "." + path.substring(end)).normalize();
        if (file != null && Files.isRegularFile(file)) {
          return Optional.of(file);
        }
      } catch (InvalidPathException e) {
        // The name is not valid on the host, so the file cannot come from there.
      }
    }
    return Optional.empty();
  }

  private String absolute(String path) {
    return SlashPaths.normal(path.startsWith("/") ? path : guestDirectory + "/" + path);
  }
}
