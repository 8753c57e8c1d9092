/**
 * Converts values between Java and the JSON forms of {@code _values.py}. A value that cannot be
 * converted exactly is refused.
 */
@NullMarked
package io.github.junitpyodide.internal.interpreter.value;

import org.jspecify.annotations.NullMarked;
