package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;

/** Skips the immediates, which are the operands that follow an opcode in the code. */
final class Immediates {
  private static final int V128_BYTES = 16;
  private static final int LAST_RELAXED_SIMD = 0x113;
  private static final int ATOMIC_FENCE = 3;
  private static final int NAMES_A_MEMORY = 0x40;

  private Immediates() {}

  /** Passes over the immediates of the instruction whose opcode has just been read. */
  static void skip(int opcode, BinaryReader in) {
    switch (opcode) {
      // unreachable, nop, else, end, return, catch_all, drop, select, ref.is_null
      case 0x00, 0x01, 0x05, 0x0B, 0x0F, 0x19, 0x1A, 0x1B, 0xD1 -> {}
      case Opcodes.BLOCK, Opcodes.LOOP, Opcodes.IF, Opcodes.TRY -> readBlockType(in);
      // A tag, label or function
      case 0x07, 0x08, 0x09, 0x0C, 0x0D, 0x10, 0x18, 0xD2 -> in.skipNumber();
      // A local, global, table, memory or integer
      case 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x3F, 0x40, 0x41, 0x42 -> in.skipNumber();
      case Opcodes.BR_TABLE -> skipNumbers(in.count() + 1, in);
      case Opcodes.CALL_INDIRECT -> skipNumbers(2, in);
      // select with its types
      case 0x1C -> ValueType.readAll(in);
      case Opcodes.F32_CONST -> in.skip(Float.BYTES);
      case Opcodes.F64_CONST -> in.skip(Double.BYTES);
      case Opcodes.REF_NULL -> ValueType.read(in);
      case 0xFC -> skipBulk(in.index(), in);
      case Opcodes.SIMD -> skipVector(in.index(), in);
      case 0xFE -> skipAtomic(in.index(), in);
      case 0x0A, 0x1F -> throw new UnsupportedFeatureException(WasmFeature.EXNREF);
      case 0x12, 0x13 -> throw new UnsupportedFeatureException(WasmFeature.TAIL_CALLS);
      case 0x14, 0x15, 0xD4, 0xD5, 0xD6 ->
          throw new UnsupportedFeatureException(WasmFeature.FUNCTION_REFERENCES);
      case 0xD3, 0xFB -> throw new UnsupportedFeatureException(WasmFeature.GARBAGE_COLLECTION);
      default -> {
        boolean loadsOrStores = opcode >= 0x28 && opcode <= 0x3E;
        boolean computes = opcode >= 0x45 && opcode <= 0xC4;
        if (loadsOrStores) {
          skipAddress(in);
        } else if (!computes) {
          throw new MalformedModuleException("there is no instruction " + opcode);
        }
      }
    }
  }

  /**
   * Reads a block's type, and returns its index. The short forms, which take no parameter, give -1.
   */
  static int readBlockType(BinaryReader in) {
    int first = in.peek();
    if (first == Opcodes.EMPTY_BLOCK) {
      in.skip(1);
    } else if (first > Opcodes.EMPTY_BLOCK && first < 0x80) {
      ValueType.read(in);
    } else {
      return in.index();
    }
    return -1;
  }

  private static void skipBulk(int number, BinaryReader in) {
    switch (number) {
      // The saturating conversions
      case 0, 1, 2, 3, 4, 5, 6, 7 -> {}
      // init and copy, of a memory or table
      case 8, 10, 12, 14 -> skipNumbers(2, in);
      // drop, fill, grow and size
      case 9, 11, 13, 15, 16, 17 -> in.skipNumber();
      case 19, 20, 21, 22 -> throw new UnsupportedFeatureException(WasmFeature.WIDE_ARITHMETIC);
      case 48, 49 -> throw new UnsupportedFeatureException(WasmFeature.HALF_PRECISION);
      default -> throw new MalformedModuleException("there is no bulk instruction " + number);
    }
  }

  private static void skipVector(int number, BinaryReader in) {
    if (number > LAST_RELAXED_SIMD) {
      throw new UnsupportedFeatureException(WasmFeature.HALF_PRECISION);
    }
    boolean loadsOrStores = number <= 11 || (number >= 84 && number <= 93);
    boolean namesALane = (number >= 21 && number <= 34) || (number >= 84 && number <= 91);
    boolean isConstOrShuffle = number == 12 || number == 13;
    if (loadsOrStores) {
      skipAddress(in);
    }
    if (namesALane) {
      in.skip(1);
    }
    if (isConstOrShuffle) {
      in.skip(V128_BYTES);
    }
  }

  private static void skipAtomic(int number, BinaryReader in) {
    if (number == ATOMIC_FENCE) {
      in.skip(1);
    } else {
      skipAddress(in);
    }
  }

  private static void skipAddress(BinaryReader in) {
    int alignment = in.index();
    skipNumbers((alignment & NAMES_A_MEMORY) == 0 ? 1 : 2, in);
  }

  private static void skipNumbers(int count, BinaryReader in) {
    for (int left = count; left > 0; left--) {
      in.skipNumber();
    }
  }
}
