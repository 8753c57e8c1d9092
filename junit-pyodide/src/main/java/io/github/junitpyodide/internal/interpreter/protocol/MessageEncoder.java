package io.github.junitpyodide.internal.interpreter.protocol;

import io.github.junitpyodide.internal.engine.Frame;
import java.util.List;

/** Writes the frames that go to a guest. */
public final class MessageEncoder {
  private MessageEncoder() {}

  /** Encodes a request. The guest's reply must repeat the id. */
  public static Frame request(
      long id, Request request, RequestContext context, List<byte[]> blobs) {
    return new OutgoingObject()
        .put("id", id)
        .put("request", request.encode())
        .put("context", context.encode())
        .toFrame(blobs);
  }

  /** Encodes an answer. */
  public static Frame answer(HostAnswer answer) {
    return answer.encode().toFrame(answer.blobs());
  }
}
