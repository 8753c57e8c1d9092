/** The host's side of the directory tree that a guest sees, and of the outputs that it returns. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.tree;

import org.jspecify.annotations.NullMarked;
