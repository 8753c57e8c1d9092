package io.github.junitpyodide.internal.formats.wasm.lowering;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Generates the code that makes, examines and throws the pending exception: the one on its way to a
 * handler, which a global holds.
 *
 * <p>The host keeps a payload as a list of integers and references. A float is stored as its bits,
 * and a vector as two {@code i64}.
 */
final class ExceptionValues {
  /** The index of the global. */
  final int pending;

  private final ParsedModule module;
  private final ModuleAdditions additions;
  private final Map<Integer, Integer> creators = new HashMap<>();
  private final Map<List<ValueType>, Integer> readers = new HashMap<>();

  ExceptionValues(ParsedModule module, ModuleAdditions additions) {
    this.module = module;
    this.additions = additions;
    this.pending = additions.global(ValueType.EXTERNREF);
  }

  /** Writes code that takes a payload from the stack, and makes the pending exception of it. */
  void create(BinaryWriter code, int tag) {
    code.op(Opcodes.CALL, creators.computeIfAbsent(tag, this::addCreator));
  }

  /** Writes code that leaves a flag on the stack: whether the pending exception has this tag. */
  void matches(BinaryWriter code, int tag) {
    code.op(Opcodes.GLOBAL_GET, pending).i32Const(tag);
    additions.callHost(code, HostFunction.MATCHES);
  }

  /** Writes code that puts the pending exception's payload on the stack. */
  void unpack(BinaryWriter code, int tag) {
    code.op(Opcodes.CALL, readers.computeIfAbsent(module.payload(tag), this::addReader));
  }

  /**
   * Writes code that has the host throw the pending exception, which then unwinds like any
   * exception of the host.
   */
  void raise(BinaryWriter code) {
    code.op(Opcodes.GLOBAL_GET, pending);
    additions.callHost(code, HostFunction.RAISE);
    code.op(Opcodes.UNREACHABLE);
  }

  private int addCreator(int tag) {
    List<ValueType> payload = module.payload(tag);
    BinaryWriter code = new BinaryWriter().i32Const(tag);
    additions.callHost(code, HostFunction.CREATE);
    code.op(Opcodes.GLOBAL_SET, pending);
    for (int local = 0; local < payload.size(); local++) {
      ValueType type = payload.get(local);
      for (int lane = 0; lane < (type == ValueType.V128 ? 2 : 1); lane++) {
        code.op(Opcodes.GLOBAL_GET, pending).op(Opcodes.LOCAL_GET, local);
        switch (type) {
          case F32 -> code.op(Opcodes.I32_REINTERPRET_F32);
          case F64 -> code.op(Opcodes.I64_REINTERPRET_F64);
          case V128 -> code.op(Opcodes.SIMD, Opcodes.I64X2_EXTRACT_LANE, lane);
          default -> {}
        }
        additions.callHost(code, appender(type));
      }
    }
    return additions.function(new FunctionType(payload, List.of()), code);
  }

  private int addReader(List<ValueType> payload) {
    BinaryWriter code = new BinaryWriter();
    int element = 0;
    for (ValueType type : payload) {
      read(code, type, element++);
      switch (type) {
        case F32 -> code.op(Opcodes.F32_REINTERPRET_I32);
        case F64 -> code.op(Opcodes.F64_REINTERPRET_I64);
        case V128 -> {
          code.op(Opcodes.SIMD, Opcodes.I64X2_SPLAT);
          read(code, type, element++);
          code.op(Opcodes.SIMD, Opcodes.I64X2_REPLACE_LANE, 1);
        }
        default -> {}
      }
    }
    return additions.function(new FunctionType(List.of(), payload), code);
  }

  private void read(BinaryWriter code, ValueType type, int element) {
    code.op(Opcodes.GLOBAL_GET, pending).i32Const(element);
    additions.callHost(
        code,
        switch (type) {
          case I32, F32 -> HostFunction.READ_I32;
          case I64, F64, V128 -> HostFunction.READ_I64;
          case FUNCREF -> HostFunction.READ_FUNCREF;
          case EXTERNREF -> HostFunction.READ_EXTERNREF;
        });
  }

  private static HostFunction appender(ValueType type) {
    return switch (type) {
      case I32, F32 -> HostFunction.APPEND_I32;
      case I64, F64, V128 -> HostFunction.APPEND_I64;
      case FUNCREF -> HostFunction.APPEND_FUNCREF;
      case EXTERNREF -> HostFunction.APPEND_EXTERNREF;
    };
  }
}
