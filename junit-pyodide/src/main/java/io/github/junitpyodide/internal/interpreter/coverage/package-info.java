/** Keeps what coverage.py has measured in a guest, and writes it with the host's paths. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.coverage;

import org.jspecify.annotations.NullMarked;
