/**
 * Connects JUnit Jupiter: annotations become settings, and its lifecycle opens and closes scopes.
 */
@NullMarked
package io.github.junitpyodide.internal.jupiter;

import org.jspecify.annotations.NullMarked;
