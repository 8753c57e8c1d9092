package io.github.junitpyodide.internal.interpreter.value;

import com.fasterxml.jackson.databind.JavaType;
import java.util.List;

/**
 * A property that is filled from a dict.
 *
 * @param name the property's name in the class
 * @param keys the keys that the property may have in the dict, each of which is also accepted in
 *     snake case
 */
record BeanProperty(String name, List<String> keys, JavaType type) {}
