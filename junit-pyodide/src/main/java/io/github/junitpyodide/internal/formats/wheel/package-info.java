/** Python's packaging standards: names, versions, markers, tags, and what is inside a wheel. */
@NullMarked
package io.github.junitpyodide.internal.formats.wheel;

import org.jspecify.annotations.NullMarked;
