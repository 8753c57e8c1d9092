package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The types of WebAssembly 2.0's values. */
enum ValueType {
  I32(0x7F),
  I64(0x7E),
  F32(0x7D),
  F64(0x7C),
  V128(0x7B),
  FUNCREF(0x70),
  EXTERNREF(0x6F);

  private static final List<ValueType> ALL = List.of(values());

  final int code;

  ValueType(int code) {
    this.code = code;
  }

  static ValueType read(BinaryReader in) {
    int code = in.octet();
    for (ValueType type : ALL) {
      if (type.code == code) {
        return type;
      }
    }
    throw switch (code) {
      case 0x63, 0x64 -> new UnsupportedFeatureException(WasmFeature.FUNCTION_REFERENCES);
      case 0x69, 0x74 -> new UnsupportedFeatureException(WasmFeature.EXNREF);
      case 0x6A, 0x6B, 0x6C, 0x6D, 0x6E, 0x71, 0x72, 0x73 ->
          new UnsupportedFeatureException(WasmFeature.GARBAGE_COLLECTION);
      default -> new MalformedModuleException("there is no value type " + code);
    };
  }

  static List<ValueType> readAll(BinaryReader in) {
    List<ValueType> types = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      types.add(read(in));
    }
    return List.copyOf(types);
  }

  boolean isReference() {
    return this == FUNCREF || this == EXTERNREF;
  }

  /** Returns the type's name in WebAssembly's text format. */
  String text() {
    return name().toLowerCase(Locale.ROOT);
  }
}
