package io.github.junitpyodide.internal.run.report;

/**
 * The command that runs one test again. The command and the test are kept apart, because thousands
 * of rows share one command.
 *
 * @param command a command for a POSIX shell, with {@link #PLACEHOLDER} where the test belongs
 * @param test the test's id or selector, not yet quoted
 */
public record Rerun(String command, String test) {
  /** The text that stands for the test in a command. Only its first occurrence is replaced. */
  public static final String PLACEHOLDER = "{test}";

  /**
   * Returns a word of a command, quoted if a shell would change it. {@code page.js} does the same.
   */
  public static String quote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
