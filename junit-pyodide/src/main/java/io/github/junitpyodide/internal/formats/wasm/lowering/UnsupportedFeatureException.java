package io.github.junitpyodide.internal.formats.wasm.lowering;

/** A module uses a {@link WasmFeature}. The message continues the file's name. */
public final class UnsupportedFeatureException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final WasmFeature feature;

  UnsupportedFeatureException(WasmFeature feature) {
    super("uses WebAssembly's " + feature.description());
    this.feature = feature;
  }

  /** The first such feature in the module. */
  public WasmFeature feature() {
    return feature;
  }
}
