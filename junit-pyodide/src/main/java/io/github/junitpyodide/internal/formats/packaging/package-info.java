/** Python's packaging standards: names, versions, requirements, markers and wheel tags. */
@NullMarked
package io.github.junitpyodide.internal.formats.packaging;

import org.jspecify.annotations.NullMarked;
