package io.github.junitpyodide.internal.interpreter.value;

import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.internal.support.Json;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes Java values for one request. */
public final class ToPython {
  private static final int MAX_DEPTH = 200;

  /** A longer text is sent as a blob, so that the call journal can move it off the heap. */
  private static final int LONGEST_INLINE_TEXT = 64 << 10;

  private final List<byte[]> blobs = new ArrayList<>();
  private final Function<PythonObject, Long> handles;

  /**
   * Creates a writer.
   *
   * @param handles gives the number by which the guest knows an object
   */
  public ToPython(Function<PythonObject, Long> handles) {
    this.handles = handles;
  }

  /** Returns the byte arrays that the written forms refer to. */
  public List<byte[]> blobs() {
    return blobs;
  }

  /**
   * Returns the JSON form of a value.
   *
   * @throws IllegalArgumentException if Python has no exact form of the value
   */
  public @Nullable Object write(@Nullable Object value) {
    return write(value, 0);
  }

  /** Returns the JSON form of each value. */
  public List<@Nullable Object> writeEach(List<? extends @Nullable Object> values) {
    List<@Nullable Object> forms = new ArrayList<>(values.size());
    for (Object value : values) {
      forms.add(write(value));
    }
    return forms;
  }

  private @Nullable Object write(@Nullable Object value, int depth) {
    if (depth > MAX_DEPTH) {
      throw refusal("it holds itself, or is nested more than " + MAX_DEPTH + " deep");
    }
    if (value == null
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Long) {
      return value;
    } else if (value instanceof CharSequence text && text.length() > LONGEST_INLINE_TEXT) {
      blobs.add(Json.write(text.toString()));
      return List.of("text", blobs.size() - 1);
    } else if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof UUID
        || value instanceof URI) {
      return value.toString();
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof byte[] bytes) {
      blobs.add(bytes);
      return List.of("bytes", blobs.size() - 1);
    } else if (value instanceof PythonObject object) {
      return List.of("handle", handles.apply(object));
    } else if (value instanceof Optional<?> optional) {
      return write(optional.orElse(null), depth + 1);
    } else if (value.getClass().getPackageName().equals("java.time")
        && !value.getClass().isArray()) {
      return Times.write(value);
    }
    return container(value, depth + 1);
  }

  private static Object number(Number number) {
    if (number instanceof Double || number instanceof Float) {
      return List.of("float", Double.toString(number.doubleValue()));
    } else if (number instanceof BigInteger integer) {
      return List.of("int", integer.toString(16));
    } else if (number instanceof BigDecimal) {
      return List.of("decimal", number.toString());
    } else if (number instanceof Byte
        || number instanceof Short
        || number instanceof AtomicInteger
        || number instanceof AtomicLong) {
      return number.longValue();
    }
    throw refusal("Python has no exact form of a " + number.getClass().getName());
  }

  private Object container(Object value, int depth) {
    List<@Nullable Object> form = new ArrayList<>();
    if (value instanceof Collection<?> items) {
      form.add(value instanceof Set ? "set" : "list");
      items.forEach(item -> form.add(write(item, depth)));
    } else if (value.getClass().isArray()) {
      form.add("list");
      IntStream.range(0, Array.getLength(value))
          .forEach(index -> form.add(write(Array.get(value, index), depth)));
    } else {
      form.add("dict");
      Map<?, ?> map = value instanceof Map<?, ?> given ? given : Beans.read(value);
      map.forEach(
          (key, item) -> {
            form.add(write(key, depth));
            form.add(write(item, depth));
          });
    }
    return form;
  }

  static IllegalArgumentException refusal(String reason) {
    return new IllegalArgumentException("The value cannot cross exactly: " + reason + ".");
  }
}
