package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.support.MessageOutput;
import io.github.junitpyodide.internal.support.Terminals;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Standard output, with its width and colours. Any thread may end the current line. */
final class Screen implements MessageOutput {
  private static final int USUAL_WIDTH = 80;
  private static final int MIN_WIDTH = 40;

  /** The colours that pytest uses, with their ANSI codes. */
  enum Style {
    PLAIN(""),
    BOLD("1"),
    RED("31"),
    GREEN("32"),
    YELLOW("33"),
    CYAN("36");

    private final String code;

    Style(String code) {
      this.code = code;
    }
  }

  /** A part of a line. */
  record Span(Style style, String text) {}

  private final PrintWriter out;
  private final int width;
  private boolean colour;
  private int column;

  /**
   * Detects the width and colour support. Environment variables override the terminal, with the
   * same precedence as in pytest.
   */
  Screen(PrintWriter out, Map<String, String> env) {
    this.out = out;
    boolean isTerminal = Terminals.isPresent();
    String columns = env.getOrDefault("COLUMNS", "");
    int found =
        columns.matches("\\d{1,4}")
            ? Integer.parseInt(columns)
            : isTerminal ? new UsageMessageSpec().autoWidth(true).width() : USUAL_WIDTH;
    width = found < MIN_WIDTH ? USUAL_WIDTH : found;
    String forPython = env.getOrDefault("PY_COLORS", "");
    colour =
        forPython.matches("[01]")
            ? forPython.equals("1")
            : env.getOrDefault("NO_COLOR", "").isEmpty()
                && (!env.getOrDefault("FORCE_COLOR", "").isEmpty()
                    || (isTerminal && !"dumb".equals(env.get("TERM")) && Ansi.AUTO.enabled()));
  }

  int width() {
    return width;
  }

  synchronized boolean hasColour() {
    return colour;
  }

  synchronized void setColour(boolean colour) {
    this.colour = colour;
  }

  synchronized int column() {
    return column;
  }

  /** Writes a text that has no line break. */
  synchronized Screen write(Style style, String text) {
    boolean isStyled = colour && style != Style.PLAIN;
    out.print(isStyled ? "\033[" + style.code + "m" + text + "\033[0m" : text);
    column += text.length();
    out.flush();
    return this;
  }

  /** Writes whole lines, which may have colours of their own. */
  synchronized void lines(String text) {
    endLine();
    text.lines().forEach(out::println);
    out.flush();
  }

  /** Writes a line with a title in its middle. */
  synchronized void heading(char fill, Style style, String title) {
    heading(fill, style, List.of(new Span(style, title)));
  }

  /** Writes a line with a title of several colours in its middle. */
  synchronized void heading(char fill, Style style, List<Span> title) {
    endLine();
    int room = width - 2;
    for (Span span : title) {
      room -= span.text().length();
    }
    int left = Math.max(1, room / 2);
    String one = String.valueOf(fill);
    write(style, one.repeat(left) + " ");
    for (Span span : title) {
      write(span.style(), span.text());
    }
    write(style, " " + one.repeat(Math.max(1, room - left))).endLine();
  }

  /** Ends the current line, if one has begun. */
  @Override
  public synchronized void endLine() {
    if (column > 0) {
      out.println();
      out.flush();
      column = 0;
    }
  }
}
