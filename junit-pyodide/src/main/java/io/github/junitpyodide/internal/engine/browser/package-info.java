/** The engines Chrome and Firefox: a server in the JVM, and a browser that opens its page. */
@NullMarked
package io.github.junitpyodide.internal.engine.browser;

import org.jspecify.annotations.NullMarked;
