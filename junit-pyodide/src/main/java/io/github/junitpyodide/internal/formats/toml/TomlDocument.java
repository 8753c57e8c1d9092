package io.github.junitpyodide.internal.formats.toml;

import java.util.Collections;
import java.util.Comparator;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A parsed text in TOML 1.1. */
public final class TomlDocument {
  private static final Pattern LINE_IN_MESSAGE =
      Pattern.compile("(?<= at line )[1-9][0-9]{0,8}(?=, column )");

  private final ScreenedText screened;
  private final TomlParseResult root;

  private TomlDocument(String text) throws TomlException {
    screened = new ScreenedText(text);
    root = Toml.parse(screened.text(), TomlParseOptions.sourceless());
  }

  /** Parses a text, and throws for its first mistake or if it is past a limit. */
  public static TomlDocument parse(String text) throws TomlException {
    TomlDocument document;
    try {
      document = new TomlDocument(text);
    } catch (OutOfMemoryError e) {
      // The syntax tree takes about 40 times the text's size, and is garbage by now.
      throw new TomlException(
          "does not fit in the JVM's heap. Raise -Xmx, or check that it is the right file", 1, 0);
    }
    if (document.root.hasErrors()) {
      throw document.firstMistake();
    }
    return document;
  }

  /**
   * Describes the mistake on the earliest line. tomlj lists errors of syntax before errors such as
   * a duplicate key, wherever they are.
   */
  private TomlException firstMistake() {
    TomlParseError first =
        Collections.min(root.errors(), Comparator.comparingInt(error -> error.position().line()));
    String reason =
        LINE_IN_MESSAGE
            .matcher(String.valueOf(first.getMessage()))
            .replaceAll(
                line -> String.valueOf(screened.originalLine(Integer.parseInt(line.group()))));
    return new TomlException(
        "is not valid TOML: " + reason, lineOf(first.position()), first.position().column());
  }

  /** Returns the root table. Use {@link #lineOf} for the positions that it gives. */
  public TomlTable root() {
    return root;
  }

  /** Returns the line of the original text on which a key or value stands. */
  public int lineOf(TomlPosition position) {
    return screened.originalLine(position.line());
  }
}
