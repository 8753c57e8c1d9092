package io.github.junitpyodide;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Finds the static fields through which one run could change what a later run does. */
final class MutableStatics {
  /**
   * Other libraries' types whose objects never change, or never change an answer that they give.
   */
  private static final List<String> CONSTANT_TYPES =
      List.of(
          "java.lang.String",
          "java.lang.Boolean",
          "java.lang.Character",
          "java.lang.Integer",
          "java.lang.Long",
          "java.lang.Class",
          "java.lang.StackWalker",
          "java.math.BigInteger",
          "java.nio.charset.Charset",
          "java.nio.file.attribute.FileTime",
          "java.security.SecureRandom",
          "java.time.",
          "java.util.regex.Pattern",
          "com.fasterxml.jackson.",
          "org.junit.jupiter.api.extension.ExtensionContext$Namespace",
          "org.junit.platform.engine.support.store.Namespace");

  private MutableStatics() {}

  /**
   * Returns the fields that can be set, or that lead to something mutable, as {@code Type.field}.
   */
  static List<String> in(Class<?> type) throws ReflectiveOperationException {
    List<String> found = new ArrayList<>();
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers())
          && !field.isSynthetic()
          && !isConstant(field, null)) {
        found.add(type.getSimpleName() + "." + field.getName());
      }
    }
    return found;
  }

  private static boolean isConstant(Field field, Object owner) throws ReflectiveOperationException {
    field.setAccessible(true);
    return Modifier.isFinal(field.getModifiers())
        && (field.getType().isPrimitive()
            || isConstantType(field.getType())
            || isConstant(field.get(owner)));
  }

  private static boolean isConstantType(Class<?> type) {
    return CONSTANT_TYPES.stream()
        .anyMatch(
            name ->
                name.endsWith(".") ? type.getName().startsWith(name) : type.getName().equals(name));
  }

  /** An array of bytes counts as a constant, since Java has no other way to write one. */
  private static boolean isConstant(Object value) throws ReflectiveOperationException {
    if (value == null || value instanceof byte[] || isConstantType(value.getClass())) {
      return true;
    }
    Class<?> type = value.getClass();
    if (type.getName()
        .matches("java\\.util\\.(ImmutableCollections|Collections\\$Unmodifiable).*")) {
      for (Object part : value instanceof Map<?, ?> map ? map.values() : (Collection<?>) value) {
        if (!isConstant(part)) {
          return false;
        }
      }
      return true;
    }
    for (; type.getName().startsWith("io.github.junitpyodide."); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !isConstant(field, value)) {
          return false;
        }
      }
    }
    return type == Object.class || type == Record.class || type == Enum.class;
  }
}
