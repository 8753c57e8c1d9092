package io.github.junitpyodide.internal.formats.wheel;

import io.github.junitpyodide.internal.formats.wasm.SideModule;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that Pyodide tries to load as a shared library.
 *
 * @param path its absolute path in the guest
 * @param description its entry and its archive, for messages
 * @param module with no needs and no imports if the file has a defect
 * @param defect why it cannot be loaded, with the remedy; it continues the description
 * @param foreign whether Emscripten reports it as no WebAssembly, which some releases tolerate
 */
record LibraryFile(
    String path, String description, SideModule module, @Nullable String defect, boolean foreign) {
  private static final SideModule EMPTY = new SideModule(List.of(), List.of(), List.of(), false);
  private static final byte[] MAGIC = {0, 'a', 's', 'm'};

  /**
   * Emscripten reads this many bytes as 32-bit words. If a shorter file ends inside a word, it
   * fails with another error, which no release tolerates.
   */
  private static final int HEADER_BYTES = 24;

  static LibraryFile read(String path, String description, InputStream content) throws IOException {
    InputStream in = new BufferedInputStream(content);
    in.mark(HEADER_BYTES);
    byte[] header = in.readNBytes(HEADER_BYTES);
    in.reset();
    try {
      SideModule module = SideModule.read(in);
      String defect =
          module.threads()
              ? "was built with threads (shared memory), which Pyodide does not have. Build it without -pthread."
              : null;
      return new LibraryFile(path, description, module, defect, false);
    } catch (IllegalArgumentException e) {
      return new LibraryFile(
          path,
          description,
          EMPTY,
          e.getMessage()
              + ". Build the wheel with \"pyodide build\" from a clean directory, or leave the file out.",
          header.length % 4 == 0 && !Arrays.equals(Arrays.copyOf(header, 4), MAGIC));
    }
  }

  /** Returns a copy of the file at another path. */
  LibraryFile at(String other) {
    return new LibraryFile(other, description, module, defect, foreign);
  }

  String name() {
    return SlashPaths.name(path);
  }

  String directory() {
    return path.substring(0, path.lastIndexOf('/'));
  }
}
