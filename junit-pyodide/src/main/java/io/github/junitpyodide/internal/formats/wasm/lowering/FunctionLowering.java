package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import java.util.ArrayList;
import java.util.List;

/**
 * Rewrites the body of one function. A {@code try} becomes two blocks, and a branch out of the
 * inner one enters the handlers:
 *
 * <pre>
 * try (type)       block (type)
 *                    block
 *   call $f            guarded call of $f; br_if 0 if it threw
 *                      br 1
 *                    end
 *                    keep the pending exception in a local
 * catch $tag         if it has $tag
 *                      its payload
 *   ...                ...; br 1
 *                    end
 *                    pass it on
 * end              end
 * </pre>
 */
final class FunctionLowering {
  private static final int MAX_LOCALS = 50_000;

  private enum Part {
    /** A function, {@code block}, {@code loop} or {@code if}. */
    PLAIN,
    TRY_BODY,
    CATCH,
    CATCH_ALL
  }

  /**
   * A construct of the original code that has not ended yet.
   *
   * @param level how many blocks of the output surround its label
   * @param handler the level of the block whose end is the handler for code in it; -1 if none
   * @param caught how many exceptions are being handled in it, each of which has a local
   */
  private record Construct(Part part, int level, int handler, int caught) {
    /** Returns the level of a block that starts in this construct. */
    int inside() {
      return level + (part == Part.TRY_BODY || part == Part.CATCH ? 2 : 1);
    }
  }

  private final ParsedModule module;
  private final ModuleAdditions additions;
  private final ExceptionValues exceptions;
  private final GuardedCalls calls;
  private final BinaryReader in;
  private final BinaryWriter out = new BinaryWriter();
  private final List<Construct> open = new ArrayList<>();
  private int firstAddedLocal;
  private int addedLocals;

  FunctionLowering(
      ParsedModule module,
      ModuleAdditions additions,
      ExceptionValues exceptions,
      GuardedCalls calls,
      BinaryReader body) {
    this.module = module;
    this.additions = additions;
    this.exceptions = exceptions;
    this.calls = calls;
    this.in = body;
  }

  /** Returns whether a body has any exception handling. */
  static boolean isNeeded(BinaryReader body) {
    readLocals(body);
    while (body.hasMore()) {
      int opcode = body.octet();
      if (opcode == Opcodes.TRY || opcode == Opcodes.THROW) {
        return true;
      }
      Immediates.skip(opcode, body);
    }
    return false;
  }

  /** Reads the declarations of a body's locals, and returns how many locals there are. */
  private static int readLocals(BinaryReader body) {
    long count = 0;
    for (int left = body.count(); left > 0; left--) {
      count += body.index();
      ValueType.read(body);
    }
    if (count > MAX_LOCALS) {
      throw new MalformedModuleException("a function has too many locals");
    }
    return (int) count;
  }

  byte[] lower(FunctionType type) {
    int start = in.position();
    firstAddedLocal = type.parameters().size() + readLocals(in);
    Entries locals = Entries.of(new BinaryReader(in.since(start)));
    open.add(new Construct(Part.PLAIN, 0, -1, 0));
    while (!open.isEmpty()) {
      lowerInstruction();
    }
    in.expectEnd();
    if (addedLocals > 0) {
      locals.add().index(addedLocals).octet(ValueType.EXTERNREF.code);
    }
    return new BinaryWriter().bytes(locals.toBytes()).bytes(out.toBytes()).toBytes();
  }

  private void lowerInstruction() {
    Construct current = construct(0);
    int start = in.position();
    int opcode = in.octet();
    switch (opcode) {
      case Opcodes.BLOCK, Opcodes.LOOP, Opcodes.IF -> {
        copy(opcode, start);
        open.add(new Construct(Part.PLAIN, current.inside(), current.handler(), current.caught()));
      }
      case Opcodes.TRY -> startTry(current);
      case Opcodes.CATCH -> startCatch(in.index());
      case Opcodes.CATCH_ALL -> startHandler(Part.CATCH_ALL);
      case Opcodes.DELEGATE -> delegate(in.index());
      case Opcodes.END -> end();
      case Opcodes.THROW -> {
        exceptions.create(out, in.index());
        passOn(current.handler(), current.inside());
      }
      case Opcodes.RETHROW -> rethrow(construct(in.index()), current);
      case Opcodes.BR, Opcodes.BR_IF -> out.op(opcode, label(in.index()));
      case Opcodes.BR_TABLE -> {
        int count = in.count();
        out.op(opcode, count);
        for (int left = count + 1; left > 0; left--) {
          out.index(label(in.index()));
        }
      }
      case Opcodes.CALL, Opcodes.CALL_INDIRECT -> {
        if (current.handler() < 0) {
          copy(opcode, start);
        } else {
          guard(opcode, current);
        }
      }
      default -> copy(opcode, start);
    }
  }

  private void copy(int opcode, int start) {
    Immediates.skip(opcode, in);
    out.bytes(in.since(start));
  }

  private void guard(int opcode, Construct current) {
    int index = in.index();
    if (opcode == Opcodes.CALL) {
      calls.call(out, index, module.function(index));
    } else {
      calls.callIndirect(out, module.type(index), in.index());
    }
    out.op(Opcodes.BR_IF, distance(current.handler(), current.inside()));
  }

  private void startTry(Construct outer) {
    int start = in.position();
    int type = Immediates.readBlockType(in);
    out.op(Opcodes.BLOCK).bytes(in.since(start)).op(Opcodes.BLOCK);
    List<ValueType> parameters = type < 0 ? List.of() : module.type(type).parameters();
    if (parameters.isEmpty()) {
      out.octet(Opcodes.EMPTY_BLOCK);
    } else {
      out.signed(additions.type(new FunctionType(parameters, List.of())));
    }
    open.add(new Construct(Part.TRY_BODY, outer.inside(), outer.inside() + 1, outer.caught()));
  }

  private void startCatch(int tag) {
    startHandler(Part.CATCH);
    exceptions.matches(out, tag);
    out.op(Opcodes.IF).octet(Opcodes.EMPTY_BLOCK);
    exceptions.unpack(out, tag);
  }

  private void startHandler(Part part) {
    Construct previous = close();
    if (previous.part() != Part.TRY_BODY && previous.part() != Part.CATCH) {
      throw new MalformedModuleException("a catch follows no try");
    }
    leaveInnerBlock();
    Construct outer = construct(0);
    Construct handler = new Construct(part, previous.level(), outer.handler(), outer.caught() + 1);
    if (previous.part() == Part.TRY_BODY) {
      addedLocals = Math.max(addedLocals, handler.caught());
      out.op(Opcodes.GLOBAL_GET, exceptions.pending).op(Opcodes.LOCAL_SET, localOf(handler));
    }
    open.add(handler);
  }

  private void delegate(int depth) {
    Construct body = close();
    if (body.part() != Part.TRY_BODY) {
      throw new MalformedModuleException("a delegate follows no try");
    }
    endUnhandled(body, construct(depth));
  }

  private void end() {
    Construct ended = close();
    if (ended.part() == Part.TRY_BODY || ended.part() == Part.CATCH) {
      endUnhandled(ended, construct(0));
    } else {
      out.op(Opcodes.END);
    }
  }

  /**
   * Ends a {@code try} whose exception may be left unhandled, as if thrown in another construct.
   */
  private void endUnhandled(Construct ended, Construct thrownIn) {
    leaveInnerBlock();
    passOn(thrownIn.handler(), ended.level() + 1);
    out.op(Opcodes.END);
  }

  /**
   * Ends the inner block with a branch, so that code which reaches the end of a body or of a {@code
   * catch} skips the remaining handlers.
   */
  private void leaveInnerBlock() {
    out.op(Opcodes.BR, 1).op(Opcodes.END);
  }

  private void rethrow(Construct handler, Construct current) {
    if (handler.part() != Part.CATCH && handler.part() != Part.CATCH_ALL) {
      throw new MalformedModuleException("a rethrow names no catch");
    }
    out.op(Opcodes.LOCAL_GET, localOf(handler)).op(Opcodes.GLOBAL_SET, exceptions.pending);
    passOn(current.handler(), current.inside());
  }

  /** Takes the pending exception to a handler of this function, or else to the caller. */
  private void passOn(int handler, int from) {
    if (handler < 0) {
      exceptions.raise(out);
    } else {
      out.op(Opcodes.BR, distance(handler, from));
    }
  }

  private int localOf(Construct handler) {
    return firstAddedLocal + handler.caught() - 1;
  }

  private int label(int depth) {
    return distance(construct(depth).level(), construct(0).inside());
  }

  private static int distance(int level, int from) {
    return from - 1 - level;
  }

  private Construct construct(int depth) {
    if (depth >= open.size()) {
      throw new MalformedModuleException("there is no label " + depth);
    }
    return open.get(open.size() - 1 - depth);
  }

  private Construct close() {
    return open.remove(open.size() - 1);
  }
}
