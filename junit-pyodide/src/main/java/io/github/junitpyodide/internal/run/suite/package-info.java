/** Runs a package's own pytest, unittest or doctest suite, and gives a result for each test. */
@NullMarked
package io.github.junitpyodide.internal.run.suite;

import org.jspecify.annotations.NullMarked;
