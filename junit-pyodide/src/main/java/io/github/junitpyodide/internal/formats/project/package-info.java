/** Reads what a Python project declares: {@code pyproject.toml} and requirements files. */
@NullMarked
package io.github.junitpyodide.internal.formats.project;

import org.jspecify.annotations.NullMarked;
