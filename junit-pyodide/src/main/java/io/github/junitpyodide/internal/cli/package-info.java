/** The command line, which uses the same steps as the JUnit extension. */
@NullMarked
package io.github.junitpyodide.internal.cli;

import org.jspecify.annotations.NullMarked;
