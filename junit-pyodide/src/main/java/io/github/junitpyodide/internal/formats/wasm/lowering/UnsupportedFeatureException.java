package io.github.junitpyodide.internal.formats.wasm.lowering;

/** A module uses a {@link WasmFeature}. The message continues the file's name. */
public final class UnsupportedFeatureException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  UnsupportedFeatureException(WasmFeature feature) {
    super("uses WebAssembly's " + feature.description());
  }
}
