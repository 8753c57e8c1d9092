package io.github.junitpyodide.internal.interpreter.value;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.github.junitpyodide.internal.interpreter.source.ClassFile;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A Kotlin data class. It is read without Kotlin's reflection library, which few users have. The
 * primary constructor is found through the {@code copy} method, which has the same parameters.
 */
record DataClass(Constructor<?> constructor, List<BeanProperty> properties) {
  /**
   * Describes a Kotlin data class. Returns empty for any other class, and for a data class that can
   * be filled as a bean because it has a constructor without parameters.
   */
  static Optional<DataClass> of(JavaType type) {
    Class<?> raw = type.getRawClass();
    List<Constructor<?>> constructors = List.of(raw.getDeclaredConstructors());
    boolean isKotlin =
        Arrays.stream(raw.getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
    if (!isKotlin || constructors.stream().anyMatch(each -> each.getParameterCount() == 0)) {
      return Optional.empty();
    }
    for (Method copy : raw.getDeclaredMethods()) {
      for (Constructor<?> constructor : constructors) {
        // The name has a suffix if the method is internal, or takes a value class.
        if (copy.getName().matches("copy([$-].*)?")
            && Arrays.equals(copy.getParameterTypes(), constructor.getParameterTypes())) {
          return ClassFile.parameterNames(constructor).map(names -> of(type, constructor, names));
        }
      }
    }
    return Optional.empty();
  }

  private static DataClass of(JavaType type, Constructor<?> constructor, List<String> names) {
    constructor.setAccessible(true);
    List<BeanProperty> properties = new ArrayList<>();
    for (Parameter parameter : constructor.getParameters()) {
      String name = names.get(properties.size());
      properties.add(
          new BeanProperty(
              name,
              keysOf(type.getRawClass(), parameter, name),
              TypeFactory.defaultInstance()
                  .resolveMemberType(parameter.getParameterizedType(), type.getBindings())));
    }
    return new DataClass(constructor, properties);
  }

  private static List<String> keysOf(Class<?> raw, Parameter parameter, String name) {
    Stream<AnnotatedElement> members =
        Stream.concat(Stream.of(raw.getDeclaredFields()), Stream.of(raw.getDeclaredMethods()))
            .filter(
                each ->
                    each.getName().equals(name) || each.getName().equalsIgnoreCase("get" + name))
            .map(AnnotatedElement.class::cast);
    Optional<String> renamed =
        Stream.concat(Stream.of(parameter), members)
            .map(each -> each.getAnnotation(JsonProperty.class))
            .filter(Objects::nonNull)
            .map(JsonProperty::value)
            .filter(key -> !key.isEmpty())
            .findFirst();
    // When the object is sent to Python, a property isActive gets the key active, as in a bean.
    // That key is therefore accepted too.
    return renamed
        .map(List::of)
        .orElse(
            name.matches("is\\p{Lu}.*")
                ? List.of(name, Character.toLowerCase(name.charAt(2)) + name.substring(3))
                : List.of(name));
  }
}
