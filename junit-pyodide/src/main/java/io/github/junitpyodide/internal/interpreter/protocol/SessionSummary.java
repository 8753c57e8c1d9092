package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The summary that a pytest session gives after its tests. The texts are empty if the request named
 * no {@link Terminal}.
 *
 * @param notes the sections that follow the warnings, such as durations and coverage
 * @param warnings the paragraphs of the warnings summary
 * @param warningsBeforeTests how many warnings came from the configuration and the collection
 * @param mostWarnings the value of {@code --max-warnings}
 */
public record SessionSummary(
    List<String> notes,
    List<String> warnings,
    int warningsBeforeTests,
    int warningsOfTests,
    @Nullable Integer mostWarnings) {
  static SessionSummary decode(IncomingObject in) {
    return new SessionSummary(
        in.texts("notes"),
        in.texts("warnings"),
        in.integer("warningsBeforeTests"),
        in.integer("warningsOfTests"),
        in.isNull("mostWarnings") ? null : Integer.valueOf(in.integer("mostWarnings")));
  }
}
