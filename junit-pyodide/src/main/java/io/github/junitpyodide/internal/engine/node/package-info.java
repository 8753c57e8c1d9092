/** Runs guests in worker threads of a Node.js process. */
@NullMarked
package io.github.junitpyodide.internal.engine.node;

import org.jspecify.annotations.NullMarked;
