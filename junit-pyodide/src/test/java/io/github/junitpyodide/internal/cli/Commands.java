package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Runs the command line in this JVM. */
final class Commands {
  private Commands() {}

  /** Runs a command, checks its exit status, and returns what it printed on both streams. */
  static String run(Main main, int status, String... arguments) {
    StringWriter printed = new StringWriter();
    PrintWriter writer = new PrintWriter(printed);
    int actual = main.commandLine().setOut(writer).setErr(writer).execute(arguments);
    assertThat(actual).as(printed.toString()).isEqualTo(status);
    return printed.toString();
  }
}
