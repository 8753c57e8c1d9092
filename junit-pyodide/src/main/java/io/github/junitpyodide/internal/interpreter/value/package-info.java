/** Converts values between Java and the forms of {@code _values.py}, exactly or not at all. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.value;

import org.jspecify.annotations.NullMarked;
