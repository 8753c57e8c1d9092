package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The types, functions, globals and table that lowering adds to a module. Each comes after the
 * module's own, and nothing is imported, so every index of the original keeps its meaning.
 */
final class ModuleAdditions {
  private static final int MUTABLE = 1;
  private static final int NO_MAXIMUM = 0;
  private static final int ACTIVE_IN_TABLE = 2;
  private static final int OF_FUNCTIONS = 0;

  /** The index of the added table. */
  final int table;

  private final ParsedModule module;
  private final Entries types;
  private final Entries functions;
  private final Entries globals;
  private final int importedGlobals;
  private final List<byte[]> bodies = new ArrayList<>();
  private final Map<FunctionType, Integer> typeIndices = new HashMap<>();

  /** The slot of each function in the added table, in the order of the slots. */
  private final Map<Integer, Integer> slots = new LinkedHashMap<>();

  ModuleAdditions(ParsedModule module) {
    this.module = module;
    types = Entries.of(module.section(SectionKind.TYPE));
    functions = Entries.of(module.section(SectionKind.FUNCTION));
    globals = Entries.of(module.section(SectionKind.GLOBAL));
    importedGlobals = module.importCount(ExternalKind.GLOBAL);
    table = module.importCount(ExternalKind.TABLE) + module.section(SectionKind.TABLE).count();
    for (int index = 0; index < module.types.size(); index++) {
      typeIndices.putIfAbsent(module.type(index), index);
    }
  }

  /** Returns the index of a type, which is added if the module lacks it. */
  int type(FunctionType type) {
    return typeIndices.computeIfAbsent(
        type,
        missing -> {
          missing.write(types.add());
          return types.count() - 1;
        });
  }

  /** Adds a function that has no locals but its parameters, and returns its index. */
  int function(FunctionType type, BinaryWriter code) {
    functions.add().index(type(type));
    bodies.add(new BinaryWriter().index(0).bytes(code.toBytes()).op(Opcodes.END).toBytes());
    return module.functionCount() + bodies.size() - 1;
  }

  /** Adds a mutable global, and returns its index. */
  int global(ValueType type) {
    BinaryWriter out = globals.add().octet(type.code).octet(MUTABLE);
    switch (type) {
      case I32 -> out.i32Const(0);
      case I64 -> out.op(Opcodes.I64_CONST, 0);
      case F32 -> out.op(Opcodes.F32_CONST).bytes(new byte[Float.BYTES]);
      case F64 -> out.op(Opcodes.F64_CONST).bytes(new byte[Double.BYTES]);
      case V128 -> out.op(Opcodes.SIMD, Opcodes.V128_CONST).bytes(new byte[2 * Long.BYTES]);
      case FUNCREF, EXTERNREF -> out.op(Opcodes.REF_NULL).octet(type.code);
    }
    out.op(Opcodes.END);
    return importedGlobals + globals.count() - 1;
  }

  /**
   * Returns the slot of a function in the added table. A function that is not there yet is added.
   */
  int slot(int function) {
    return slots.computeIfAbsent(function, unused -> HostFunction.SLOTS.size() + slots.size());
  }

  /** Writes a call of the host, whose arguments are on the stack. */
  void callHost(BinaryWriter code, HostFunction function) {
    code.i32Const(HostFunction.SLOTS.indexOf(function))
        .op(Opcodes.CALL_INDIRECT, type(function.type), table);
  }

  /**
   * Returns the sections that the additions change. Call it once, after the last addition.
   *
   * @param code the module's own functions, lowered
   * @param exports those of the module's own exports that stay
   */
  Map<SectionKind, Entries> sections(Entries code, Entries exports) {
    exportAs("table", ExternalKind.TABLE, table, exports);
    for (int added = 0; added < bodies.size(); added++) {
      code.add().block(bodies.get(added));
      // An engine names a frame after its export, so a stack trace can tell these from the others.
      exportAs(
          String.valueOf(added), ExternalKind.FUNCTION, module.functionCount() + added, exports);
    }
    Entries tables = Entries.of(module.section(SectionKind.TABLE));
    writeTableType(tables.add(), HostFunction.SLOTS.size() + slots.size());
    Entries content = new Entries();
    slots.keySet().forEach(function -> content.add().index(function));
    Entries segments = Entries.of(module.section(SectionKind.ELEMENT));
    writeSegment(segments.add(), table, HostFunction.SLOTS.size(), content);
    return Map.of(
        SectionKind.TYPE, types,
        SectionKind.FUNCTION, functions,
        SectionKind.TABLE, tables,
        SectionKind.GLOBAL, globals,
        SectionKind.EXPORT, exports,
        SectionKind.ELEMENT, segments,
        SectionKind.CODE, code);
  }

  private static void exportAs(String name, ExternalKind kind, int index, Entries exports) {
    exports.add().text(ExceptionLowering.PREFIX + name).octet(kind.code()).index(index);
  }

  static void writeTableType(BinaryWriter out, int size) {
    out.octet(ValueType.FUNCREF.code).octet(NO_MAXIMUM).index(size);
  }

  /** Writes an element segment that puts functions into a table when the module is instantiated. */
  static void writeSegment(BinaryWriter out, int table, int offset, Entries functions) {
    out.index(ACTIVE_IN_TABLE).index(table).i32Const(offset).op(Opcodes.END);
    out.octet(OF_FUNCTIONS).bytes(functions.toBytes());
  }
}
