package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/**
 * The display settings that follow from pytest's options.
 *
 * @param header pytest's own lines before the first test
 * @param command the command that is run, if the user's arguments have changed the project's
 *     command
 * @param verbosity 1 for {@code -v}, and -1 for {@code -q}
 * @param summarized the characters of {@code -r}, such as {@code fE}
 * @param debugs whether the debugger starts on a failure or at each test
 */
public record Display(
    String header,
    @Nullable String command,
    boolean colour,
    int verbosity,
    String summarized,
    boolean showsFailures,
    int deselected,
    boolean collectsOnly,
    boolean debugs) {
  /** The default settings, for a run in which pytest has not started. */
  public static final Display USUAL = new Display("", null, false, 0, "fE", true, 0, false, false);

  static Display decode(IncomingObject in) {
    return new Display(
        in.text("header"),
        in.textOrNull("command"),
        in.flag("colour"),
        in.integer("verbosity"),
        in.text("summarized"),
        in.flag("showsFailures"),
        in.integer("deselected"),
        in.flag("collectsOnly"),
        in.flag("debugs"));
  }
}
