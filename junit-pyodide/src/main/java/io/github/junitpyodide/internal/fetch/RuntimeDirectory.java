package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A directory with a Pyodide runtime.
 *
 * @param version the version that is written in the runtime's JavaScript
 * @param fingerprint a digest of the runtime's bytes
 */
public record RuntimeDirectory(Path directory, String version, String fingerprint) {
  /** The name of a runtime's own lockfile. */
  public static final String LOCKFILE = "pyodide-lock.json";

  static final String GLUE = "pyodide.asm.js";
  static final String GLUE_MODULE = "pyodide.asm.mjs";

  /**
   * Returns the names of a runtime's files, given the name of Emscripten's JavaScript file, which
   * differs between releases.
   */
  static List<String> files(String glue) {
    return List.of(
        glue, "pyodide.asm.wasm", "pyodide.js", "pyodide.mjs", "python_stdlib.zip", LOCKFILE);
  }

  static List<String> filesIn(Path directory) {
    return files(Files.isRegularFile(directory.resolve(GLUE_MODULE)) ? GLUE_MODULE : GLUE);
  }

  /** Reads and hashes the runtime in a directory. */
  static RuntimeDirectory inspect(Path directory) throws FetchException {
    List<String> files = filesIn(directory);
    List<String> missing =
        files.stream().filter(name -> !Files.isRegularFile(directory.resolve(name))).toList();
    if (!missing.isEmpty()) {
      throw new FetchException("it lacks " + String.join(", ", missing));
    }
    try (InputStream wasm = Files.newInputStream(directory.resolve("pyodide.asm.wasm"))) {
      if (!Arrays.equals(wasm.readNBytes(4), new byte[] {0, 'a', 's', 'm'})) {
        throw new FetchException("its pyodide.asm.wasm is not WebAssembly");
      }
      String glue = Files.readString(directory.resolve(files.get(0)), StandardCharsets.ISO_8859_1);
      Matcher version =
          Pattern.compile("API\\.version\\s*=\\s*[\"']([0-9][^\"'\\s]*)[\"']").matcher(glue);
      if (!version.find()) {
        throw new FetchException("its " + files.get(0) + " names no Pyodide version");
      }
      StringBuilder hashes = new StringBuilder();
      for (String name : files) {
        hashes.append(Hashes.sha256(directory.resolve(name)));
      }
      return new RuntimeDirectory(directory, version.group(1), Hashes.sha256(hashes.toString()));
    } catch (IOException e) {
      throw new FetchException(e.toString(), e);
    }
  }
}
