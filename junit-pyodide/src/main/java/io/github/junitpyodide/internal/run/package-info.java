/** Runs a spec in the cells of a matrix, and gives the results to either front end. */
@NullMarked
package io.github.junitpyodide.internal.run;

import org.jspecify.annotations.NullMarked;
