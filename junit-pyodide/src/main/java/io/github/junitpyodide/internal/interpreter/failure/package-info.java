/** Turns what went wrong in the guest into the exceptions that a user reads. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.failure;

import org.jspecify.annotations.NullMarked;
