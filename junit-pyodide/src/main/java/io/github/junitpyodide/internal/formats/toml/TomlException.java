package io.github.junitpyodide.internal.formats.toml;

/** The reason why a text cannot be read as TOML, as the end of a sentence about the file. */
public final class TomlException extends Exception {
  private final int line;
  private final int column;

  TomlException(String predicate, int line, int column) {
    super(predicate);
    this.line = line;
    this.column = column;
  }

  /** Returns the line of the problem, counted from 1. */
  public int line() {
    return line;
  }

  /** Returns the column of a syntax error, counted from 1. It is 0 for a text past a limit. */
  public int column() {
    return column;
  }

  /** Returns whether the text is refused for its size, and not for a mistake in it. */
  public boolean isPastLimit() {
    return column == 0;
  }
}
