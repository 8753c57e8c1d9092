package io.github.junitpyodide.internal.interpreter.protocol;

/**
 * What pytest's options ask of the terminal.
 *
 * @param header pytest's own lines before the first test
 * @param verbosity 1 for {@code -v}, and -1 for {@code -q}
 * @param summarized the characters of {@code -r}, such as {@code fE}
 * @param debugs whether a failure or each test starts the debugger
 */
public record Display(
    String header,
    boolean colour,
    int verbosity,
    String summarized,
    boolean showsFailures,
    int deselected,
    boolean collectsOnly,
    boolean debugs) {
  /** For a run in which pytest has not started. */
  public static final Display USUAL = new Display("", false, 0, "fE", true, 0, false, false);

  static Display decode(IncomingObject in) {
    return new Display(
        in.text("header"),
        in.flag("colour"),
        in.integer("verbosity"),
        in.text("summarized"),
        in.flag("showsFailures"),
        in.integer("deselected"),
        in.flag("collectsOnly"),
        in.flag("debugs"));
  }
}
