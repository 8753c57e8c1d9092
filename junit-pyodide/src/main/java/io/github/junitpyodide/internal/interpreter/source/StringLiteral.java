package io.github.junitpyodide.internal.interpreter.source;

import java.util.List;

/**
 * A string constant of a source file, or several of them joined by {@code +}.
 *
 * @param lines for each line of the value, its line in the file
 */
record StringLiteral(String value, List<Integer> lines) {}
