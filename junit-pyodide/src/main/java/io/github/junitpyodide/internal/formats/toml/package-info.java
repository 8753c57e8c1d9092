/** Parses TOML for the readers of project files and lockfiles. */
@NullMarked
package io.github.junitpyodide.internal.formats.toml;

import org.jspecify.annotations.NullMarked;
