package io.github.junitpyodide.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Starts a class of the tests, or the command line's jar, in a JVM of its own. */
public final class Jvm {
  /** A short-lived JVM needs about half the CPU time if it leaves the optimizing compiler out. */
  public static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  /** This option undoes {@link #QUICK_START}, for a JVM in which GraalWasm does much work. */
  public static final String ALL_COMPILERS = "-XX:TieredStopAtLevel=4";

  private Jvm() {}

  /** Returns a command that starts the class. The options are the JVM's. */
  public static ProcessBuilder command(Class<?> main, String... options) {
    return java(options, "-cp", System.getProperty("java.class.path"), main.getName());
  }

  /** Returns a command that starts the command line's jar. The options are the JVM's. */
  public static ProcessBuilder cliJar(String... options) {
    return java(options, "-jar", System.getProperty("test.cli.jar"));
  }

  private static ProcessBuilder java(String[] options, String... program) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, QUICK_START));
    command.addAll(List.of(options));
    command.addAll(List.of(program));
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
