package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request to the guest. {@code bridge.js} and {@code _operations.py} have the operations. */
public final class Call {
  private final Map<String, @Nullable Object> fields = new HashMap<>();
  private List<byte[]> blobs = List.of();
  private @Nullable PythonSource source;
  private Plan.@Nullable Copy copy;

  /** A request for an operation. */
  public Call(String operation) {
    fields.put("op", operation);
  }

  /** A request to run Python, in the mode "statements", "expression" or "interactive". */
  public static Call run(PythonSource source, String mode) {
    Call call =
        new Call("run")
            .with("file", source.guestFile())
            .with("source", source.text())
            .with("mode", mode);
    call.source = source;
    return call;
  }

  /** Sets a field. */
  public Call with(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  /** Sets the byte arrays that the fields refer to. */
  public Call withBlobs(List<byte[]> blobs) {
    this.blobs = blobs;
    return this;
  }

  /** Says which file or directory of the host this call writes. */
  public Call copying(Plan.Copy copy) {
    this.copy = copy;
    return this;
  }

  Plan.@Nullable Copy copy() {
    return copy;
  }

  Map<String, @Nullable Object> fields() {
    return fields;
  }

  List<byte[]> blobs() {
    return blobs;
  }

  @Nullable PythonSource source() {
    return source;
  }
}
