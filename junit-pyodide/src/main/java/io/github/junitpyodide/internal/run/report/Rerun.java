package io.github.junitpyodide.internal.run.report;

/**
 * The command that runs one test again. Thousands of rows share its first part.
 *
 * @param command for a POSIX shell, with {@link #PLACEHOLDER} where the test belongs
 * @param test not yet quoted
 */
public record Rerun(String command, String test) {
  /** Only its first occurrence counts. */
  public static final String PLACEHOLDER = "{test}";

  /** A word of a command, quoted if a shell would change it. {@code page.js} does the same. */
  public static String quote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
