/** Chooses the Pyodide release, and the build of each wheel that fits it. */
@NullMarked
package io.github.junitpyodide.internal.plan.release;

import org.jspecify.annotations.NullMarked;
