package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import java.util.List;

/** An entry of the type section. */
record FunctionType(List<ValueType> parameters, List<ValueType> results) {
  static final FunctionType EMPTY = new FunctionType(List.of(), List.of());

  private static final int FORM = 0x60;

  static FunctionType read(BinaryReader in) {
    int form = in.octet();
    return switch (form) {
      case FORM -> new FunctionType(ValueType.readAll(in), ValueType.readAll(in));
      case 0x4E, 0x4F, 0x50, 0x5E, 0x5F ->
          throw new UnsupportedFeatureException(WasmFeature.GARBAGE_COLLECTION);
      default -> throw new MalformedModuleException("there is no form of type " + form);
    };
  }

  void write(BinaryWriter out) {
    out.octet(FORM);
    for (List<ValueType> types : List.of(parameters, results)) {
      out.index(types.size());
      types.forEach(type -> out.octet(type.code));
    }
  }
}
