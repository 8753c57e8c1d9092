package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * The guest's file system. Paths in the guest use forward slashes, and a relative path starts from
 * the guest's current directory. A failure is thrown as an {@link UncheckedIOException}. Do not
 * implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PyodideFiles {

  /** Returns the content of a file. */
  byte[] read(String path);

  /** Creates or replaces a file, and creates the directories above it. */
  void write(String path, byte[] content);

  /** Copies a file or directory of the host, so that it is at {@code target} in the guest. */
  void copyIn(Path source, String target);

  /** Copies a file or directory of the guest, so that it is at {@code target} on the host. */
  void copyOut(String source, Path target);
}
