/** Small tools that know nothing of Pyodide or JUnit. */
@NullMarked
package io.github.junitpyodide.internal.support;

import org.jspecify.annotations.NullMarked;
