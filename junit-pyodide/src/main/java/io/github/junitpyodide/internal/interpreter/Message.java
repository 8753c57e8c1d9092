package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the guest sent: JSON, and the byte arrays that it refers to. */
public record Message(Fields fields, List<byte[]> blobs) {

  static Message of(Frame frame) {
    return new Message(
        Fields.of(Json.read(frame.parts().get(0))), frame.parts().subList(1, frame.parts().size()));
  }

  static Frame frame(Map<String, ?> fields, List<byte[]> blobs) {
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

  String type() {
    return fields.text("t");
  }
}
