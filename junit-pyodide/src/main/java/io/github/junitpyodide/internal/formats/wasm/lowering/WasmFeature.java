package io.github.junitpyodide.internal.formats.wasm.lowering;

/** The extensions of WebAssembly that a module cannot use if it is to be lowered. */
public enum WasmFeature {
  TAIL_CALLS("tail calls"),
  FUNCTION_REFERENCES("typed function references"),
  GARBAGE_COLLECTION("garbage collection"),
  EXNREF("exception handling with exnref"),
  WIDE_ARITHMETIC("wide arithmetic"),
  HALF_PRECISION("half-precision floats");

  private final String description;

  WasmFeature(String description) {
    this.description = description;
  }

  /** Returns the feature's name, for a message. */
  public String description() {
    return description;
  }
}
