/**
 * Runs guests in Chrome and Firefox. The browser opens a page that a server in the JVM provides.
 */
@NullMarked
package io.github.junitpyodide.internal.engine.browser;

import org.jspecify.annotations.NullMarked;
