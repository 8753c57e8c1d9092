package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;

/** Reads the resources in this library's jar. */
public final class Resources {
  private Resources() {}

  /** Returns the bytes of a resource, given its path below the package {@code internal}. */
  public static byte[] bytes(String path) {
    try (InputStream in =
        Resources.class.getResourceAsStream("/io/github/junitpyodide/internal/" + path)) {
      if (in == null) {
        throw new NoSuchFileException(path);
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException("The junit-pyodide jar is incomplete", e);
    }
  }

  public static String text(String path) {
    return new String(bytes(path), UTF_8);
  }
}
