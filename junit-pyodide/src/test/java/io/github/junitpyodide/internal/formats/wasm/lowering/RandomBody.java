package io.github.junitpyodide.internal.formats.wasm.lowering;

import static io.github.junitpyodide.internal.formats.wasm.lowering.RandomModule.FUNCTIONS;
import static io.github.junitpyodide.internal.formats.wasm.lowering.RandomModule.LOG;
import static io.github.junitpyodide.internal.formats.wasm.lowering.RandomModule.TAGS;
import static io.github.junitpyodide.internal.formats.wasm.lowering.RandomModule.TYPES;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One function of a {@link RandomModule}. It logs every value that it receives, and chooses its
 * branches with a generator whose state is global 0.
 */
final class RandomBody {
  private static final int ELSE = 0x05;
  private static final int RETURN = 0x0F;
  private static final int I32_ADD = 0x6A;
  private static final int I32_MUL = 0x6C;
  private static final int I32_REM_U = 0x70;
  private static final int I32_SHR_U = 0x76;
  private static final int REF_FUNC = 0xD2;

  /** Signalling NaNs, which JavaScript would make quiet. */
  private static final byte[] F32_NAN = {1, 0, (byte) 0x80, 0x7F};

  private static final byte[] F64_NAN = {1, 0, 0, 0, 0, 0, (byte) 0xF0, 0x7F};

  private enum LabelKind {
    BLOCK,
    LOOP,
    HANDLER
  }

  private record Label(LabelKind kind, List<ValueType> values) {}

  private final Random random;
  private final int function;
  private final BinaryWriter out = new BinaryWriter();

  /** The enclosing labels, with the innermost first. */
  private final List<Label> labels = new ArrayList<>();

  private int compoundsLeft = 5;

  RandomBody(Random random, int function) {
    this.random = random;
    this.function = function;
  }

  byte[] bytes() {
    FunctionType type = FUNCTIONS.get(function);
    out.index(1).index(1).octet(ValueType.V128.code);
    if (function == RandomModule.RECURSE) {
      out.op(Opcodes.TRY, Opcodes.EMPTY_BLOCK).op(Opcodes.CALL, function).op(Opcodes.CATCH_ALL);
      out.i32Const(0).op(Opcodes.CALL, LOG).op(Opcodes.END);
    } else {
      IntStream.range(0, type.parameters().size())
          .forEach(local -> out.op(Opcodes.LOCAL_GET, local));
      part(LabelKind.BLOCK, type.parameters(), type.results());
    }
    return out.op(Opcodes.END).toBytes();
  }

  /** Writes the inside of a function, block or handler. */
  private void part(LabelKind kind, List<ValueType> given, List<ValueType> results) {
    labels.add(0, new Label(kind, results));
    log(given);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      statement();
    }
    push(results);
    labels.remove(0);
  }

  private void statement() {
    // This value lies below whatever the statement has on the stack when it throws or branches.
    push(List.of(ValueType.I32));
    int choice = random.nextInt(compoundsLeft > 0 ? 100 : 50);
    if (choice < 20) {
      call();
    } else if (choice < 50) {
      leave();
    } else if (choice < 85) {
      tryBlock();
    } else {
      plainBlock();
    }
    log(List.of(ValueType.I32));
  }

  private void call() {
    List<Integer> callees = new ArrayList<>(List.of(RandomModule.MISBEHAVE, RandomModule.PEER));
    IntStream.range(function + 1, FUNCTIONS.size()).forEach(callees::add);
    int callee = pick(callees);
    FunctionType type = FUNCTIONS.get(callee);
    push(type.parameters());
    if (random.nextBoolean()) {
      out.op(Opcodes.CALL, callee);
    } else {
      // Some calls get a wrong signature, an empty slot, or one beyond the table.
      List<Integer> wrong = List.of(LOG, FUNCTIONS.size(), FUNCTIONS.size() + 1);
      out.i32Const(random.nextInt(30) == 0 ? pick(wrong) : callee);
      out.op(Opcodes.CALL_INDIRECT, TYPES.indexOf(type), 0);
    }
    log(type.results());
  }

  /**
   * Writes an instruction that leaves the block. It mostly stands under a condition, and otherwise
   * before dead code.
   */
  private void leave() {
    boolean conditional = random.nextInt(5) > 0;
    if (conditional) {
      draw(2);
      out.op(Opcodes.IF, Opcodes.EMPTY_BLOCK);
      labels.add(0, new Label(LabelKind.BLOCK, List.of()));
    }
    List<Integer> handlers = depths(label -> label.kind() == LabelKind.HANDLER);
    int choice = random.nextInt(400);
    if (choice == 0) {
      out.op(Opcodes.CALL, RandomModule.RECURSE);
    } else if (choice < 5) {
      out.op(Opcodes.UNREACHABLE);
    } else if (choice < 20) {
      push(FUNCTIONS.get(function).results());
      out.op(RETURN);
    } else if (choice < 130) {
      branch();
    } else if (choice < 260 && !handlers.isEmpty()) {
      out.op(Opcodes.RETHROW, pick(handlers));
    } else {
      int tag = random.nextInt(TAGS.size());
      push(TAGS.get(tag));
      out.op(Opcodes.THROW, tag);
    }
    if (conditional) {
      labels.remove(0);
      out.op(Opcodes.END);
    }
  }

  private void branch() {
    int depth = random.nextInt(labels.size());
    Label target = labels.get(depth);
    if (target.kind() == LabelKind.LOOP) {
      draw(4);
      out.op(Opcodes.I32_EQZ).op(Opcodes.BR_IF, depth);
      return;
    }
    push(target.values());
    switch (random.nextInt(3)) {
      case 0 -> out.op(Opcodes.BR, depth);
      case 1 -> {
        draw(2);
        out.op(Opcodes.BR_IF, depth);
        log(target.values());
      }
      default -> {
        List<Integer> alike =
            depths(
                label -> label.kind() != LabelKind.LOOP && label.values().equals(target.values()));
        draw(3);
        out.op(Opcodes.BR_TABLE, 2, pick(alike), pick(alike), depth);
      }
    }
  }

  private void tryBlock() {
    compoundsLeft--;
    FunctionType type = open(Opcodes.TRY);
    part(LabelKind.BLOCK, type.parameters(), type.results());
    if (random.nextInt(4) == 0) {
      out.op(Opcodes.DELEGATE, random.nextInt(labels.size()));
    } else {
      for (int left = random.nextInt(4); left > 0; left--) {
        int tag = random.nextInt(TAGS.size());
        out.op(Opcodes.CATCH, tag);
        part(LabelKind.HANDLER, TAGS.get(tag), type.results());
      }
      if (random.nextBoolean()) {
        out.op(Opcodes.CATCH_ALL);
        part(LabelKind.HANDLER, List.of(), type.results());
      }
      out.op(Opcodes.END);
    }
    log(type.results());
  }

  private void plainBlock() {
    compoundsLeft--;
    if (random.nextInt(3) == 0) {
      out.op(Opcodes.LOOP, Opcodes.EMPTY_BLOCK);
      part(LabelKind.LOOP, List.of(), List.of());
      out.op(Opcodes.END);
      return;
    }
    int opcode = random.nextBoolean() ? Opcodes.IF : Opcodes.BLOCK;
    FunctionType type = open(opcode);
    part(LabelKind.BLOCK, type.parameters(), type.results());
    if (opcode == Opcodes.IF) {
      out.op(ELSE);
      part(LabelKind.BLOCK, type.parameters(), type.results());
    }
    out.op(Opcodes.END);
    log(type.results());
  }

  private FunctionType open(int opcode) {
    FunctionType type = TYPES.get(pick(List.of(0, 0, 0, 1, 2, 7, 8, 8)));
    push(type.parameters());
    if (opcode == Opcodes.IF) {
      draw(2);
    }
    if (type.parameters().isEmpty() && random.nextBoolean()) {
      out.op(opcode, type.results().isEmpty() ? Opcodes.EMPTY_BLOCK : ValueType.I32.code);
    } else {
      out.op(opcode, TYPES.indexOf(type));
    }
    return type;
  }

  /** Pushes a number below a bound, which differs from run to run. */
  private void draw(int bound) {
    out.op(Opcodes.GLOBAL_GET, 0).i32Const(1_103_515_245).op(I32_MUL).i32Const(12_345).op(I32_ADD);
    out.op(Opcodes.GLOBAL_SET, 0).op(Opcodes.GLOBAL_GET, 0).i32Const(16).op(I32_SHR_U);
    out.i32Const(bound).op(I32_REM_U);
  }

  private void push(List<ValueType> types) {
    for (ValueType type : types) {
      switch (type) {
        case I32 -> draw(1000);
        case I64 -> out.op(Opcodes.I64_CONST).signed(random.nextInt(1 << 30));
        case F32 -> out.op(Opcodes.F32_CONST).bytes(random.nextBoolean() ? F32_NAN : noise(4));
        case F64 -> out.op(Opcodes.F64_CONST).bytes(random.nextBoolean() ? F64_NAN : noise(8));
        case V128 -> out.op(Opcodes.SIMD, Opcodes.V128_CONST).bytes(noise(16));
        case EXTERNREF -> out.i32Const(random.nextInt(5)).op(Opcodes.CALL, RandomModule.REFERENCE);
        case FUNCREF -> {
          if (random.nextBoolean()) {
            out.op(REF_FUNC, function);
          } else {
            out.op(Opcodes.REF_NULL, type.code);
          }
        }
      }
    }
  }

  private void log(List<ValueType> types) {
    int scratch = FUNCTIONS.get(function).parameters().size();
    for (int index = types.size() - 1; index >= 0; index--) {
      switch (types.get(index)) {
        case I32 -> out.op(Opcodes.CALL, LOG);
        case I64 -> out.op(Opcodes.CALL, RandomModule.LOG_I64);
        case F32 -> out.op(Opcodes.I32_REINTERPRET_F32).op(Opcodes.CALL, LOG);
        case F64 -> out.op(Opcodes.I64_REINTERPRET_F64).op(Opcodes.CALL, RandomModule.LOG_I64);
        case FUNCREF -> out.op(Opcodes.REF_IS_NULL).op(Opcodes.CALL, LOG);
        case EXTERNREF -> out.op(Opcodes.CALL, RandomModule.LOG_REFERENCE);
        case V128 -> {
          out.op(Opcodes.LOCAL_SET, scratch);
          for (int lane = 0; lane < 2; lane++) {
            out.op(Opcodes.LOCAL_GET, scratch).op(Opcodes.SIMD, Opcodes.I64X2_EXTRACT_LANE, lane);
            out.op(Opcodes.CALL, RandomModule.LOG_I64);
          }
        }
      }
    }
  }

  private List<Integer> depths(Predicate<Label> wanted) {
    return IntStream.range(0, labels.size())
        .filter(depth -> wanted.test(labels.get(depth)))
        .boxed()
        .toList();
  }

  private byte[] noise(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }

  private int pick(List<Integer> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
