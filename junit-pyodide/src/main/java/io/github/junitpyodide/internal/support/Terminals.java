package io.github.junitpyodide.internal.support;

import java.io.Console;

/** Tells whether the user is at a terminal. */
public final class Terminals {
  private Terminals() {}

  /** Returns whether standard input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isPresent() {
    // JDK 22 to 24 have a console even where there is no terminal.
    Object console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }
}
