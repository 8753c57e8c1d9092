package io.github.junitpyodide.internal.formats.wasm;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * The libraries and symbols that a WebAssembly shared library needs.
 *
 * @param needed the libraries that it is linked to
 * @param runtimePaths the directories in which it wants them sought
 * @param imports the symbols that it needs from elsewhere, weak ones aside
 * @param threads whether it was built for shared memory
 */
public record SideModule(
    List<String> needed, List<String> runtimePaths, List<String> imports, boolean threads) {

  /**
   * Reads a module up to its code. Throws {@link IllegalArgumentException}, with a message that
   * continues the file's name, if it is no side module.
   */
  public static SideModule read(InputStream in) throws IOException {
    return new SideModuleReader(in).read();
  }
}
