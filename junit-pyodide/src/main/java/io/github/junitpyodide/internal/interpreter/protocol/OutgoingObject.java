package io.github.junitpyodide.internal.interpreter.protocol;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.support.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that is being written for a guest. */
public final class OutgoingObject {
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  OutgoingObject() {}

  static OutgoingObject ofType(String type) {
    return new OutgoingObject().put("type", type);
  }

  /** Adds a field. An enum's constant is written in lower case. */
  OutgoingObject put(String name, @Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      fields.put(name, constant.name().toLowerCase(Locale.ROOT));
    } else {
      fields.put(name, value instanceof OutgoingObject object ? object.fields : value);
    }
    return this;
  }

  /** Returns the object as a map, which is the form that it needs as an element of a list. */
  Object fields() {
    return fields;
  }

  Frame toFrame(List<byte[]> blobs) {
    List<byte[]> parts = new ArrayList<>(blobs.size() + 1);
    parts.add(Json.write(fields));
    parts.addAll(blobs);
    Frame frame = new Frame(parts);
    if (frame.size() > Frame.LARGEST) {
      throw new IllegalArgumentException(
          "One call can carry 2 GB at most. Pass the data in parts.");
    }
    return frame;
  }
}
