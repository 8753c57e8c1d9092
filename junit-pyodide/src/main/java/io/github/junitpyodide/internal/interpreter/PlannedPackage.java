package io.github.junitpyodide.internal.interpreter;

import java.io.IOException;
import java.util.List;

/** A package as the files that it puts into the guest. */
public interface PlannedPackage {

  /** The project's name, as the lockfile or the wheel spells it. */
  String name();

  /** The project's version. */
  String version();

  /** The name of the wheel or archive, without a folder. */
  String fileName();

  /** The SHA-256 of the wheel or archive, in lower-case hex. */
  String sha256();

  /** Whether it is a lockfile entry of type {@code shared_library}. */
  boolean sharedLibrary();

  /** Its extension modules and shared libraries, each after those that it needs. */
  List<Library> libraries();

  /** Hands over every file to install, one at a time. */
  void install(FileSink sink) throws IOException;

  /**
   * A WebAssembly side module.
   *
   * @param path its absolute path in the guest
   * @param imports the symbols that it needs from elsewhere
   */
  record Library(String path, List<String> imports) {}

  /** Receives the files of a package. */
  interface FileSink {
    /** Receives one file, with its absolute path in the guest. */
    void accept(String path, byte[] content) throws IOException;
  }
}
