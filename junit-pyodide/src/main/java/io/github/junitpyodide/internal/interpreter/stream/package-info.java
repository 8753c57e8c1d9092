/** Captures the guest's output, and serves its standard streams from a test's handlers. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.stream;

import org.jspecify.annotations.NullMarked;
