package io.github.junitpyodide.internal.formats.wasm;

/** Bytes that break WebAssembly's binary format. The message continues the file's name. */
public final class MalformedModuleException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Takes the rule of the format that was broken. */
  public MalformedModuleException(String detail) {
    super("is a WebAssembly module that is cut off or damaged (" + detail + ")");
  }
}
