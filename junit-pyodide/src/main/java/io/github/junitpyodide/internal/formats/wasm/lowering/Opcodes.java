package io.github.junitpyodide.internal.formats.wasm.lowering;

/** The opcodes that the lowering reads or writes. */
final class Opcodes {
  static final int UNREACHABLE = 0x00;
  static final int BLOCK = 0x02;
  static final int LOOP = 0x03;
  static final int IF = 0x04;
  static final int TRY = 0x06;
  static final int CATCH = 0x07;
  static final int THROW = 0x08;
  static final int RETHROW = 0x09;
  static final int END = 0x0B;
  static final int BR = 0x0C;
  static final int BR_IF = 0x0D;
  static final int BR_TABLE = 0x0E;
  static final int CALL = 0x10;
  static final int CALL_INDIRECT = 0x11;
  static final int DELEGATE = 0x18;
  static final int CATCH_ALL = 0x19;
  static final int LOCAL_GET = 0x20;
  static final int LOCAL_SET = 0x21;
  static final int GLOBAL_GET = 0x23;
  static final int GLOBAL_SET = 0x24;
  static final int I32_CONST = 0x41;
  static final int I64_CONST = 0x42;
  static final int F32_CONST = 0x43;
  static final int F64_CONST = 0x44;
  static final int I32_EQZ = 0x45;
  static final int I32_REINTERPRET_F32 = 0xBC;
  static final int I64_REINTERPRET_F64 = 0xBD;
  static final int F32_REINTERPRET_I32 = 0xBE;
  static final int F64_REINTERPRET_I64 = 0xBF;
  static final int REF_NULL = 0xD0;
  static final int REF_IS_NULL = 0xD1;

  /** The prefix of the vector instructions, whose numbers follow. */
  static final int SIMD = 0xFD;

  static final int V128_CONST = 12;
  static final int I64X2_SPLAT = 18;
  static final int I64X2_EXTRACT_LANE = 29;
  static final int I64X2_REPLACE_LANE = 30;

  /** The type of a block that takes and gives nothing. */
  static final int EMPTY_BLOCK = 0x40;

  private Opcodes() {}
}
