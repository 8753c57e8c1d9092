package io.github.junitpyodide.internal.formats.wasm.lowering;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Generates the functions through which a {@code try} makes its calls: a guard calls the host,
 * which calls a thunk inside a {@code try} of its own, and the thunk makes the call.
 *
 * <p>Arguments and results travel in globals, past the host. So a NaN keeps its bits, a vector can
 * be passed, and the engine checks the signature of an indirect call as it would have.
 */
final class GuardedCalls {
  private record Signature(FunctionType type, int table) {}

  private final ModuleAdditions additions;
  private final int pending;
  private final int threw;
  private final Map<Signature, Integer> guards = new HashMap<>();
  private final Map<ValueType, List<Integer>> globals = new EnumMap<>(ValueType.class);

  /**
   * Adds the global that says whether a call threw.
   *
   * @param pending the global into which a guard puts what was thrown
   */
  GuardedCalls(ModuleAdditions additions, int pending) {
    this.additions = additions;
    this.pending = pending;
    this.threw = additions.global(ValueType.I32);
  }

  /** Writes a guarded {@code call}, after which a flag on the stack says whether it threw. */
  void call(BinaryWriter code, int function, FunctionType type) {
    code.i32Const(additions.slot(function));
    callIndirect(code, type, additions.table);
  }

  /**
   * Writes a guarded {@code call_indirect}, after which a flag on the stack says whether it threw.
   */
  void callIndirect(BinaryWriter code, FunctionType type, int table) {
    int guard = guards.computeIfAbsent(new Signature(type, table), this::addGuard);
    code.op(Opcodes.CALL, guard).op(Opcodes.GLOBAL_GET, threw);
  }

  private int addGuard(Signature signature) {
    List<ValueType> operands = new ArrayList<>(signature.type().parameters());
    operands.add(ValueType.I32);
    List<ValueType> results = signature.type().results();

    BinaryWriter thunk = new BinaryWriter();
    load(thunk, operands);
    thunk.op(Opcodes.CALL_INDIRECT, additions.type(signature.type()), signature.table());
    store(thunk, results);

    BinaryWriter guard = new BinaryWriter();
    for (int local = 0; local < operands.size(); local++) {
      guard.op(Opcodes.LOCAL_GET, local);
    }
    store(guard, operands);
    guard.i32Const(additions.slot(additions.function(FunctionType.EMPTY, thunk)));
    additions.callHost(guard, HostFunction.GUARD);
    guard.op(Opcodes.GLOBAL_SET, pending).op(Opcodes.GLOBAL_GET, pending);
    guard.op(Opcodes.REF_IS_NULL).op(Opcodes.I32_EQZ).op(Opcodes.GLOBAL_SET, threw);
    load(guard, results);
    return additions.function(new FunctionType(operands, results), guard);
  }

  private void store(BinaryWriter code, List<ValueType> types) {
    List<Integer> places = globalsFor(types);
    for (int index = places.size() - 1; index >= 0; index--) {
      code.op(Opcodes.GLOBAL_SET, places.get(index));
    }
  }

  private void load(BinaryWriter code, List<ValueType> types) {
    List<Integer> places = globalsFor(types);
    for (int index = 0; index < places.size(); index++) {
      code.op(Opcodes.GLOBAL_GET, places.get(index));
      if (types.get(index).isReference()) {
        // The global must not keep the object alive.
        code.op(Opcodes.REF_NULL).octet(types.get(index).code);
        code.op(Opcodes.GLOBAL_SET, places.get(index));
      }
    }
  }

  /**
   * Returns a global for each of the types. All signatures share the globals, since no other code
   * runs between a store and its load.
   */
  private List<Integer> globalsFor(List<ValueType> types) {
    Map<ValueType, Integer> used = new EnumMap<>(ValueType.class);
    List<Integer> places = new ArrayList<>();
    for (ValueType type : types) {
      List<Integer> ofType = globals.computeIfAbsent(type, unused -> new ArrayList<>());
      int needed = used.merge(type, 1, Integer::sum);
      if (ofType.size() < needed) {
        ofType.add(additions.global(type));
      }
      places.add(ofType.get(needed - 1));
    }
    return places;
  }
}
