package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object from a guest. A field that is missing or has another type causes a {@link
 * ProtocolViolationException}. Even a field that may be null must be present.
 */
final class IncomingObject {
  private final Map<?, ?> fields;

  IncomingObject(@Nullable Object json, String name) {
    fields = cast(json, Map.class, name);
  }

  /** Returns a field's value, whatever its type. */
  @Nullable Object any(String name) {
    Object value = fields.get(name);
    if (value == null && !fields.containsKey(name)) {
      throw new ProtocolViolationException("the field " + name + " is missing");
    }
    return value;
  }

  boolean isNull(String name) {
    return any(name) == null;
  }

  String text(String name) {
    return cast(any(name), String.class, name);
  }

  @Nullable String textOrNull(String name) {
    return isNull(name) ? null : text(name);
  }

  boolean flag(String name) {
    return cast(any(name), Boolean.class, name);
  }

  long longInteger(String name) {
    return cast(any(name), Long.class, name);
  }

  int integer(String name) {
    return toInt(any(name), name);
  }

  /** Returns the enum constant whose name, in lower case, is the field's value. */
  <E extends Enum<E>> E constant(String name, E[] constants) {
    String text = text(name);
    for (E constant : constants) {
      if (constant.name().toLowerCase(Locale.ROOT).equals(text)) {
        return constant;
      }
    }
    throw new ProtocolViolationException("the " + name + " " + text + " is unknown");
  }

  IncomingObject object(String name) {
    return new IncomingObject(any(name), name);
  }

  List<IncomingObject> objects(String name) {
    List<IncomingObject> objects = new ArrayList<>();
    for (Object item : cast(any(name), List.class, name)) {
      objects.add(new IncomingObject(item, name));
    }
    return objects;
  }

  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Object item : cast(any(name), List.class, name)) {
      texts.add(cast(item, String.class, name));
    }
    return Collections.unmodifiableList(texts);
  }

  List<List<Integer>> integerLists(String name) {
    List<List<Integer>> lists = new ArrayList<>();
    for (Object item : cast(any(name), List.class, name)) {
      List<Integer> integers = new ArrayList<>(2);
      for (Object number : cast(item, List.class, name)) {
        integers.add(toInt(number, name));
      }
      lists.add(integers);
    }
    return lists;
  }

  /** Returns the names of all fields, in order. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (Object name : fields.keySet()) {
      names.add((String) name);
    }
    return names;
  }

  private static int toInt(@Nullable Object value, String name) {
    long number = cast(value, Long.class, name);
    if (number != (int) number) {
      throw new ProtocolViolationException("the field " + name + " is out of range");
    }
    return (int) number;
  }

  private static <T> T cast(@Nullable Object value, Class<T> type, String name) {
    if (value == null || !type.isInstance(value)) {
      throw new ProtocolViolationException("the field " + name + " has the wrong type");
    }
    return type.cast(value);
  }
}
