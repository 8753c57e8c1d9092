package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;

/** A line of a file, counted from 1. */
public record Position(Path file, int line) {

  /** Returns the error for a mistake on this line. Credentials in URLs are hidden. */
  public PyodideSetupException error(String problem) {
    return new PyodideSetupException(this + ": " + Urls.redact(problem));
  }

  @Override
  public String toString() {
    return file + ", line " + line;
  }
}
