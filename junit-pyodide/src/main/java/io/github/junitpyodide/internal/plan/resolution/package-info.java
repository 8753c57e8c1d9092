/** Resolves requirements against wheels, a lockfile and the package index. */
@NullMarked
package io.github.junitpyodide.internal.plan.resolution;

import org.jspecify.annotations.NullMarked;
