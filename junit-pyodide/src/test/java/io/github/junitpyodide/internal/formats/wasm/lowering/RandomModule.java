package io.github.junitpyodide.internal.formats.wasm.lowering;

import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.EXTERNREF;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.F32;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.F64;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.FUNCREF;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.I32;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.I64;
import static io.github.junitpyodide.internal.formats.wasm.lowering.ValueType.V128;

import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A valid module full of exception handling, for {@code observe.js} to run. */
public final class RandomModule {
  static final List<ValueType> EVERY_TYPE =
      List.of(I32, I64, F32, F64, FUNCREF, EXTERNREF, V128, I32);

  /** The first tag is imported, and the others are defined and exported. */
  static final List<List<ValueType>> TAGS =
      List.of(List.of(I32), List.of(I32), List.of(), EVERY_TYPE);

  static final List<FunctionType> TYPES =
      List.of(
          FunctionType.EMPTY,
          type(List.of(I32), List.of()),
          type(List.of(I32), List.of(I32)),
          type(List.of(I64), List.of()),
          type(List.of(EXTERNREF), List.of()),
          type(List.of(I32), List.of(EXTERNREF)),
          type(EVERY_TYPE, List.of()),
          type(EVERY_TYPE, EVERY_TYPE),
          type(List.of(), List.of(I32)));

  /** The imported functions, by index. */
  static final int LOG = 0;

  static final int LOG_I64 = 1;
  static final int LOG_REFERENCE = 2;
  static final int REFERENCE = 3;
  static final int MISBEHAVE = 4;
  static final int PEER = 5;

  /** The function that never stops calling itself. Those with random bodies follow it. */
  static final int RECURSE = 6;

  private static final FunctionType UNARY = TYPES.get(2);
  private static final FunctionType WIDE = TYPES.get(7);

  /** The type of every function. A function calls only later ones, so that a run ends. */
  static final List<FunctionType> FUNCTIONS =
      List.of(
          TYPES.get(1),
          TYPES.get(3),
          TYPES.get(4),
          TYPES.get(5),
          UNARY,
          UNARY,
          FunctionType.EMPTY,
          UNARY,
          FunctionType.EMPTY,
          WIDE,
          UNARY,
          WIDE,
          UNARY);

  private static final int MAIN = RECURSE + 1;
  private static final int START = RECURSE + 2;

  private RandomModule() {}

  private static FunctionType type(List<ValueType> parameters, List<ValueType> results) {
    return new FunctionType(parameters, results);
  }

  public static byte[] of(long seed) {
    Random random = new Random(seed);
    Entries types = new Entries();
    TYPES.forEach(type -> type.write(types.add()));
    Entries functions = new Entries();
    Entries code = new Entries();
    for (int function = RECURSE; function < FUNCTIONS.size(); function++) {
      functions.add().index(TYPES.indexOf(FUNCTIONS.get(function)));
      code.add().block(new RandomBody(random, function).bytes());
    }
    // Each function is at its own index, and the last slot is empty.
    Entries tables = new Entries();
    ModuleAdditions.writeTableType(tables.add(), FUNCTIONS.size() + 1);
    Entries slots = new Entries();
    IntStream.range(0, FUNCTIONS.size()).forEach(function -> slots.add().index(function));
    Entries segments = new Entries();
    ModuleAdditions.writeSegment(segments.add(), 0, 0, slots);
    Entries tags = new Entries();
    IntStream.range(1, TAGS.size()).forEach(tag -> writeTag(tags.add(), tag));
    Entries globals = new Entries();
    globals.add().octet(I32.code).octet(1).i32Const(random.nextInt(1 << 30)).op(Opcodes.END);

    BinaryWriter out =
        ParsedModule.header()
            .section(SectionKind.CUSTOM, new BinaryWriter().text("first").octet(1).toBytes())
            .section(SectionKind.TYPE, types.toBytes())
            .section(SectionKind.IMPORT, imports().toBytes())
            .section(SectionKind.FUNCTION, functions.toBytes())
            .section(SectionKind.TABLE, tables.toBytes())
            .section(SectionKind.TAG, tags.toBytes())
            .section(SectionKind.GLOBAL, globals.toBytes())
            .section(SectionKind.EXPORT, exports().toBytes());
    if (seed % 5 == 4) {
      out.section(SectionKind.START, new BinaryWriter().index(START).toBytes());
    }
    return out.section(SectionKind.ELEMENT, segments.toBytes())
        .section(SectionKind.CODE, code.toBytes())
        .section(SectionKind.CUSTOM, new BinaryWriter().text("last").octet(2).toBytes())
        .toBytes();
  }

  private static Entries imports() {
    Entries imports = new Entries();
    List<String> names = List.of("log", "log64", "logReference", "reference", "misbehave", "peer");
    for (int function = 0; function < names.size(); function++) {
      if (function == REFERENCE) {
        writeTag(imports.add().text("env").text("shared").octet(ExternalKind.TAG.code()), 0);
      }
      imports
          .add()
          .text("env")
          .text(names.get(function))
          .octet(ExternalKind.FUNCTION.code())
          .index(TYPES.indexOf(FUNCTIONS.get(function)));
    }
    return imports;
  }

  private static Entries exports() {
    Entries exports = new Entries();
    for (int tag = 0; tag < TAGS.size(); tag++) {
      exports.add().text("tag" + tag).octet(ExternalKind.TAG.code()).index(tag);
      if (tag == 1) {
        exports.add().text("main").octet(ExternalKind.FUNCTION.code()).index(MAIN);
      }
    }
    return exports;
  }

  private static void writeTag(BinaryWriter out, int tag) {
    out.octet(0).index(TYPES.indexOf(type(TAGS.get(tag), List.of())));
  }
}
