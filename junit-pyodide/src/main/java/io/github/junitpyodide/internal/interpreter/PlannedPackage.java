package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.formats.wheel.Installation;
import java.io.IOException;
import java.util.List;

/**
 * A package whose archive is on disk and has been checked.
 *
 * @param name as the lockfile or the wheel spells it
 * @param sharedLibrary whether it is a lockfile entry of type {@code shared_library}
 * @param libraries its extension modules and shared libraries, each after those that it needs
 * @param installation where its files go in the guest
 * @param fileSha256 the hash of its wheel or archive, before any patch
 * @param source what its metadata gives as its origin
 * @param provenance where it came from
 */
public record PlannedPackage(
    String name,
    String version,
    boolean sharedLibrary,
    List<Library> libraries,
    Installation installation,
    String fileSha256,
    String source,
    Provenance provenance) {
  /**
   * A WebAssembly side module.
   *
   * @param path its absolute path in the guest
   * @param imports the symbols that it needs from elsewhere
   */
  public record Library(String path, List<String> imports) {}

  /** Returns the name of the wheel or archive, without a directory. */
  public String fileName() {
    return installation.fileName();
  }

  /**
   * Returns the SHA-256 of the wheel or archive. For a patched package, returns a hash that also
   * covers the changes.
   */
  public String sha256() {
    return installation.fingerprint(fileSha256);
  }

  /** Returns a copy of this package with patched files. */
  public PlannedPackage with(Installation patched) {
    return new PlannedPackage(
        name, version, sharedLibrary, libraries, patched, fileSha256, source, provenance);
  }

  /** Passes on each file to install, with its absolute path in the guest. */
  public void install(Installation.Sink sink) throws IOException {
    installation.write(source, sink);
  }

  @Override
  public String toString() {
    return name + " " + version;
  }
}
