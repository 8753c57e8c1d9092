/** Sends a request to a guest and waits for its reply, under the time limits. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.exchange;

import org.jspecify.annotations.NullMarked;
