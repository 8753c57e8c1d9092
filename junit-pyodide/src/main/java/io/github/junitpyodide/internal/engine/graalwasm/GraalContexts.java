package io.github.junitpyodide.internal.engine.graalwasm;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.support.Resources;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.graalvm.options.OptionDescriptors;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.PolyglotAccess;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * Makes polyglot contexts that can run Pyodide's wasm. All share one engine and its parsed code.
 */
final class GraalContexts {
  /** Each is switched on if this version of GraalWasm has it. */
  private static final List<String> WASM_OPTIONS =
      List.of(
          // Pyodide creates a shared memory, to have something to wait on.
          "wasm.UseUnsafeMemory",
          "wasm.ExtendedConstExpressions",
          "wasm.LegacyExceptions",
          "wasm.MultiMemory",
          "wasm.RelaxedSIMD",
          "wasm.Threads");

  /** {@code (module (tag) (func try throw 0 catch 0 end))} */
  static final String PROBE =
      "0061736d01000000"
          + "010401600000"
          + "03020100"
          + "0d03010000"
          + "0a0b0109000640080007000b0b";

  private final Engine engine =
      Engine.newBuilder("js", "wasm")
          .allowExperimentalOptions(true)
          .option("engine.WarnInterpreterOnly", "false")
          .in(InputStream.nullInputStream())
          .out(OutputStream.nullOutputStream())
          .err(OutputStream.nullOutputStream())
          .build();
  private final Map<String, Source> sources = new ConcurrentHashMap<>();

  /** Null if the engine has legacy exception handling itself. */
  private final @Nullable GraalLowering lowering;

  /**
   * @param description the engine's name and version
   */
  GraalContexts(String description) {
    try (Context context = create()) {
      lowering = compiles(context, PROBE) ? null : new GraalLowering(description);
    }
  }

  boolean lowersExceptions() {
    return lowering != null;
  }

  /** Whether the engine itself accepts a module, which is given in hex. */
  static boolean compiles(Context context, String module) {
    Value globals = context.getBindings("js");
    Value bytes =
        globals
            .getMember("ArrayBuffer")
            .newInstance(ByteBuffer.wrap(HexFormat.of().parseHex(module)));
    return globals.getMember("WebAssembly").invokeMember("validate", bytes).asBoolean();
  }

  /** A context in which nothing has run. Its thread calls {@link #prepare} first. */
  Context create() {
    Context.Builder builder =
        Context.newBuilder("js", "wasm")
            .engine(engine)
            .allowExperimentalOptions(true)
            .allowPolyglotAccess(PolyglotAccess.ALL)
            .allowHostAccess(
                HostAccess.newBuilder(HostAccess.EXPLICIT).allowBufferAccess(true).build())
            .option("js.webassembly", "true")
            .option("js.text-encoding", "true")
            .option("js.esm-eval-returns-exports", "true")
            .option("js.stack-trace-limit", "60")
            .option("js.unhandled-rejections", "handler");
    OptionDescriptors available = requireNonNull(engine.getLanguages().get("wasm")).getOptions();
    for (String option : WASM_OPTIONS) {
      if (available.get(option) != null) {
        builder.option(option, "true");
      }
    }
    return builder.build();
  }

  /** Adds what the engine lacks of {@code TextDecoder} and {@code WebAssembly}, and fast copies. */
  void prepare(Context context) {
    resource(context, "text-decoder.js").executeVoid();
    resource(context, "byte-copies.js").executeVoid(new GraalBuffers());
    if (lowering != null) {
      resource(context, "graal-lowering.js")
          .executeVoid(
              lowering,
              resource(context, "wasm-tags.js"),
              resource(context, "wasm-linker.js"),
              resource(context, "wasm-api.js"));
    }
  }

  /** The value of one of this package's scripts. */
  Value resource(Context context, String name) {
    return evaluate(context, "", name, () -> Resources.text("engine/graalwasm/" + name));
  }

  /**
   * Runs a script, or an ES module if its name ends in {@code .mjs}. It is parsed once for all
   * contexts.
   *
   * @param origin tells files of one name apart
   */
  Value evaluate(Context context, String origin, String name, Supplier<String> text) {
    return context.eval(
        sources.computeIfAbsent(
            origin + "/" + name,
            unused -> Source.newBuilder("js", text.get(), name).buildLiteral()));
  }
}
