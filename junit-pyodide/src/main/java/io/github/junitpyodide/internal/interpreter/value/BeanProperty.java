package io.github.junitpyodide.internal.interpreter.value;

import com.fasterxml.jackson.databind.JavaType;
import java.util.List;

/**
 * A property that is filled from a dict.
 *
 * @param name as the class calls it
 * @param keys what the dict may call it, besides the same in snake case
 */
record BeanProperty(String name, List<String> keys, JavaType type) {}
