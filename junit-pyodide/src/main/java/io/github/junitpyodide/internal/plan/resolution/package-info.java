/**
 * Resolves requirements against wheels, a lockfile and the package index. Start at {@code Sources}.
 */
@NullMarked
package io.github.junitpyodide.internal.plan.resolution;

import org.jspecify.annotations.NullMarked;
