package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.Map;

/** A line that has run, with the new {@code repr} of each variable that it changed. */
public record TraceStep(CodeLocation location, Map<String, String> changes) {}
