package io.github.junitpyodide.internal.support;

/** The place where a run's messages appear, which the results of its tests may share. */
public interface MessageOutput {
  /** Ends a line that the results have begun, such as a line of dots. */
  void endLine();

  /** Prints text to standard error, after ending any line of results. */
  default void printMessage(String text) {
    endLine();
    System.err.print(text);
    System.err.flush();
  }
}
