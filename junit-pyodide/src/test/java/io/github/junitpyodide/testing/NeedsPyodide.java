package io.github.junitpyodide.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks a test that needs a Pyodide runtime, the test wheels or anything else from a registry.
 * {@code mvn -Dunit test} leaves such tests out, and fails an unmarked test that asks for a
 * runtime.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@Tag("pyodide")
@net.jqwik.api.Tag("pyodide") // jqwik does not read the tags of Jupiter.
public @interface NeedsPyodide {}
