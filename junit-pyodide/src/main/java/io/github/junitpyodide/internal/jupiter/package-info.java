/** The JUnit front end: annotations become a spec, and results become JUnit's. */
@NullMarked
package io.github.junitpyodide.internal.jupiter;

import org.jspecify.annotations.NullMarked;
