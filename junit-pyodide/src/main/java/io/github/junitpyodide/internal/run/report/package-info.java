/** The results of a run by test and cell, as JSON, HTML and Markdown. */
@NullMarked
package io.github.junitpyodide.internal.run.report;

import org.jspecify.annotations.NullMarked;
