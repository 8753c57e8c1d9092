/** Runs a package's own pytest, unittest or doctest suite, each Python test as a dynamic test. */
@NullMarked
package io.github.junitpyodide.internal.run.suite;

import org.jspecify.annotations.NullMarked;
