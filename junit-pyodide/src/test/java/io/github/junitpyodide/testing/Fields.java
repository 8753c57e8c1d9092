package io.github.junitpyodide.testing;

import io.github.junitpyodide.internal.support.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that this library wrote, with typed access. A missing field reads as empty. */
public final class Fields {
  private final Map<?, ?> map;

  private Fields(Map<?, ?> map) {
    this.map = map;
  }

  /** Wraps what {@link Json#read} gave for an object. */
  public static Fields of(@Nullable Object json) {
    return new Fields(json instanceof Map<?, ?> map ? map : Map.of());
  }

  /** Returns whether the field is there and not null. */
  public boolean has(String name) {
    return map.get(name) != null;
  }

  /** Returns the field as it was read. */
  public @Nullable Object get(String name) {
    return map.get(name);
  }

  public String text(String name) {
    return map.get(name) instanceof String text ? text : "";
  }

  public long number(String name) {
    return map.get(name) instanceof Number number ? number.longValue() : 0;
  }

  public boolean is(String name) {
    return map.get(name) instanceof Boolean flag && flag;
  }

  public Fields object(String name) {
    return of(map.get(name));
  }

  public List<Fields> objects(String name) {
    return list(name).stream().map(Fields::of).toList();
  }

  public List<String> texts(String name) {
    return list(name).stream().map(String::valueOf).toList();
  }

  /** Returns all fields as text, in order. */
  public Map<String, String> asTexts() {
    Map<String, String> texts = new LinkedHashMap<>();
    map.forEach((name, value) -> texts.put(String.valueOf(name), String.valueOf(value)));
    return Collections.unmodifiableMap(texts);
  }

  private List<?> list(String name) {
    return map.get(name) instanceof List<?> list ? list : List.of();
  }
}
