package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import java.io.IOException;
import java.util.List;

/** A package whose archive is on disk and has been checked. */
public record ArchivedPackage(
    String name,
    String version,
    boolean sharedLibrary,
    List<PlannedPackage.Library> libraries,
    Installation installation,
    String source)
    implements PlannedPackage {

  @Override
  public String fileName() {
    return installation.fileName();
  }

  @Override
  public String sha256() {
    // What is kept under a package's hash must not be found for a patched one.
    return installation.fingerprint(Cache.sha256(installation.archive().file()));
  }

  public ArchivedPackage with(Installation patched) {
    return new ArchivedPackage(name, version, sharedLibrary, libraries, patched, source);
  }

  @Override
  public void install(FileSink sink) throws IOException {
    installation.write(source, sink::accept);
  }

  @Override
  public String toString() {
    return name + " " + version;
  }
}
