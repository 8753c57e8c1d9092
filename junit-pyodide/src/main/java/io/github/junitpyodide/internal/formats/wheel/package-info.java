/** Reads wheels and archives, and works out where their files go and how they link. */
@NullMarked
package io.github.junitpyodide.internal.formats.wheel;

import org.jspecify.annotations.NullMarked;
