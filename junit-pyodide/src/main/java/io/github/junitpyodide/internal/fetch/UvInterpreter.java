package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Resources;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A fake Python executable that describes the guest to uv, for an ABI that uv has no name for. uv
 * can resolve for any interpreter, and learns the interpreter's platform from the JSON that the
 * interpreter prints.
 *
 * <p>That JSON is private to uv, so only the version of uv that this library installs may read it.
 */
final class UvInterpreter {
  private static final Pattern ABI = Pattern.compile("(\\d{1,4})_(\\d{1,4})");
  private static final boolean WINDOWS = File.separatorChar == '\\';
  private static final String NAME = WINDOWS ? "python.bat" : "python";
  private static final String PRINT_JSON =
      WINDOWS
          ? "@type \"%~f0.json\"\r\n"
          : "#!/bin/sh\nread -r line < \"$0.json\"\nprintf '%s' \"$line\"\n";

  private UvInterpreter() {}

  /**
   * Returns a program for uv's {@code --python}. Its path is stable, because uv caches the answer
   * by path.
   */
  static Path of(Target target, Cache cache) throws FetchException {
    try {
      ObjectNode description = describe(target);
      Path place =
          cache.directory().resolve("tools/guest-" + Hashes.sha256(description.toString()));
      Path program = place.resolve(NAME);
      if (!Files.isRegularFile(program)) {
        description.put("sys_executable", program.toString());
        try (Cache.Scratch scratch = cache.scratch()) {
          Path directory = Files.createDirectory(scratch.directory().resolve("guest"));
          Files.writeString(directory.resolve(NAME + ".json"), description + "\n", UTF_8);
          if (!Files.writeString(directory.resolve(NAME), PRINT_JSON)
              .toFile()
              .setExecutable(true, false)) {
            throw new IOException("a file cannot be made executable");
          }
          cache.keepDirectory(directory, place, other -> Files.isRegularFile(other.resolve(NAME)));
        }
      }
      return program;
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  private static ObjectNode describe(Target target) throws IOException, FetchException {
    ObjectNode description =
        (ObjectNode) new ObjectMapper().readTree(Resources.bytes("fetch/uv-interpreter.json"));
    new TreeMap<>(target.markerValues()).forEach(description.putObject("markers")::put);
    Matcher abi = ABI.matcher(String.valueOf(target.abi()));
    if (!abi.matches()) {
      throw new FetchException("uv takes only an ABI of the form 2026_0, and not " + target.abi());
    }
    description
        .putObject("os")
        .put("name", "pyemscripten")
        .put("major", Integer.parseInt(abi.group(1)))
        .put("minor", Integer.parseInt(abi.group(2)));
    return description;
  }
}
