/** The command line: options become a spec, and results become text and XML. */
@NullMarked
package io.github.junitpyodide.internal.cli;

import org.jspecify.annotations.NullMarked;
