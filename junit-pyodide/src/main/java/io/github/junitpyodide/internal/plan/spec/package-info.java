/** What to run, as the user wrote it, with the configuration and the paths that it names. */
@NullMarked
package io.github.junitpyodide.internal.plan.spec;

import org.jspecify.annotations.NullMarked;
