/** Runs guests inside the JVM, on GraalJS and GraalWasm. */
@NullMarked
package io.github.junitpyodide.internal.engine.graalwasm;

import org.jspecify.annotations.NullMarked;
