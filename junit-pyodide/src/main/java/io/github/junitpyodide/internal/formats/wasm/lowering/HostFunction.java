package io.github.junitpyodide.internal.formats.wasm.lowering;

import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.EXTERNREF;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.FUNCREF;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.I32;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.I64;

import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import java.util.List;
import java.util.Locale;

/**
 * The functions that lowered code calls in its host. They fill the first slots of the added table.
 * An exception is an {@code externref} of the host's choice, and a tag is its index in the original
 * module.
 */
enum HostFunction {
  /** Calls the function in a slot of the table, and gives what that threw, or null. */
  GUARD(List.of(I32), List.of(EXTERNREF)),
  /** Throws an exception. */
  RAISE(List.of(EXTERNREF), List.of()),
  /** Makes an exception of a tag, whose payload is still empty. */
  CREATE(List.of(I32), List.of(EXTERNREF)),
  /** Returns whether an exception has a tag. */
  MATCHES(List.of(EXTERNREF, I32), List.of(I32)),
  /** Adds an element to a payload, as the next three do. */
  APPEND_I32(List.of(EXTERNREF, I32), List.of()),
  APPEND_I64(List.of(EXTERNREF, I64), List.of()),
  APPEND_FUNCREF(List.of(EXTERNREF, FUNCREF), List.of()),
  APPEND_EXTERNREF(List.of(EXTERNREF, EXTERNREF), List.of()),
  /** Gives the element at an index of a payload, as the next three do. */
  READ_I32(List.of(EXTERNREF, I32), List.of(I32)),
  READ_I64(List.of(EXTERNREF, I32), List.of(I64)),
  READ_FUNCREF(List.of(EXTERNREF, I32), List.of(FUNCREF)),
  READ_EXTERNREF(List.of(EXTERNREF, I32), List.of(EXTERNREF));

  static final List<HostFunction> SLOTS = List.of(values());

  @SuppressWarnings("ImmutableEnumChecker") // Its lists are unmodifiable.
  final FunctionType type;

  HostFunction(List<ValueType> parameters, List<ValueType> results) {
    type = new FunctionType(parameters, results);
  }

  /**
   * Returns a module that puts its imports {@code host.guard} and so on into the table {@code
   * host.table}. JavaScript cannot store its own functions in a table.
   */
  static byte[] installer() {
    Entries types = new Entries();
    Entries imports = new Entries();
    Entries slots = new Entries();
    for (HostFunction function : SLOTS) {
      int index = types.count();
      function.type.write(types.add());
      imports
          .add()
          .text("host")
          .text(function.name().toLowerCase(Locale.ROOT))
          .octet(ExternalKind.FUNCTION.code())
          .index(index);
      slots.add().index(index);
    }
    BinaryWriter table = imports.add().text("host").text("table").octet(ExternalKind.TABLE.code());
    ModuleAdditions.writeTableType(table, SLOTS.size());
    Entries segments = new Entries();
    ModuleAdditions.writeSegment(segments.add(), 0, 0, slots);
    return ParsedModule.header()
        .section(SectionKind.TYPE, types.toBytes())
        .section(SectionKind.IMPORT, imports.toBytes())
        .section(SectionKind.ELEMENT, segments.toBytes())
        .toBytes();
  }
}
