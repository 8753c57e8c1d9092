package io.github.junitpyodide.internal.formats.wasm;

/** An entry of the export section. */
public record WasmExport(String name, ExternalKind kind, int index) {

  /** Reads one entry. */
  public static WasmExport read(BinaryReader in) {
    return new WasmExport(in.text(), ExternalKind.read(in), in.index());
  }
}
