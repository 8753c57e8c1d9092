/** Takes test dependencies, variables and pytest's arguments from a project's own files. */
@NullMarked
package io.github.junitpyodide.internal.plan.project;

import org.jspecify.annotations.NullMarked;
