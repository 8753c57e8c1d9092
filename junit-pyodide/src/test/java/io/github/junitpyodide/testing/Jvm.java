package io.github.junitpyodide.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Starts a class of the tests in a JVM of its own. */
public final class Jvm {
  private Jvm() {}

  public static ProcessBuilder command(Class<?> main, String... options) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return new ProcessBuilder(command);
  }

  /** Writes an executable file that starts the class with its own arguments. */
  public static Path script(Class<?> main, Path directory) throws IOException {
    boolean windows = File.separatorChar == '\\';
    String quote = windows ? "\"" : "'";
    String command =
        command(main).command().stream()
            .map(argument -> quote + argument + quote)
            .collect(Collectors.joining(" "));
    Path script = directory.resolve(main.getSimpleName() + (windows ? ".cmd" : ""));
    Files.writeString(
        script, windows ? "@" + command + " %*\r\n" : "#!/bin/sh\nexec " + command + " \"$@\"\n");
    if (!script.toFile().setExecutable(true)) {
      throw new IOException(script + " cannot be made executable");
    }
    return script;
  }
}
