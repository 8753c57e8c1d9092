package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Provenance;
import org.jspecify.annotations.Nullable;

/**
 * A package that a source offers. It is either a wheel on disk, or an entry of a {@code
 * pyodide-lock.json}, whose file is fetched later.
 *
 * @param key the canonical name under which the source lists the package
 */
record Candidate(
    String key, @Nullable Wheel wheel, @Nullable LockEntry entry, Provenance provenance) {

  String version() {
    return wheel != null ? wheel.version() : requireNonNull(entry).version();
  }

  boolean isFromPylock() {
    return wheel != null && provenance.kind() == Provenance.SourceKind.LOCKFILE;
  }

  @Override
  public String toString() {
    return wheel != null ? wheel.fileName().fileName() : String.valueOf(entry);
  }
}
