/** Maps lines of Python to their positions in the Java files that hold them. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.source;

import org.jspecify.annotations.NullMarked;
