package io.github.junitpyodide.internal.formats.wasm.lowering;

/** A module uses a {@link WasmFeature}. The message continues the file's name. */
public final class UnsupportedFeatureException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final WasmFeature feature;

  UnsupportedFeatureException(WasmFeature feature) {
    super("uses WebAssembly's " + feature.description());
    this.feature = feature;
  }

  /** Returns the first unsupported feature that the module uses. */
  public WasmFeature feature() {
    return feature;
  }
}
