/** The messages between the host and a guest, and their form on the wire. See docs/protocol.md. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.NullMarked;
