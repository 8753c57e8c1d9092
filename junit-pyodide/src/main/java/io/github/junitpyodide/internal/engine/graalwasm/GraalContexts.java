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
 * Makes polyglot contexts that can run Pyodide's wasm. All contexts share one engine, and so share
 * its parsed code.
 */
final class GraalContexts {
  /** The options that are switched on, as far as this version of GraalWasm has them. */
  private static final List<String> WASM_OPTIONS =
      List.of(
          // Pyodide needs this option, because it creates a shared memory in order to wait on it.
          "wasm.UseUnsafeMemory",
          "wasm.ExtendedConstExpressions",
          "wasm.LegacyExceptions",
          "wasm.MultiMemory",
          "wasm.RelaxedSIMD",
          "wasm.Threads");

  /**
   * A module, in hex, that compiles only on an engine with legacy exception handling. Its text is
   * {@code (module (tag) (func try throw 0 catch 0 end))}.
   */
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

  /**
   * Rewrites modules that use legacy exception handling. It is null if the engine supports that
   * feature itself.
   */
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

  /** Returns whether the engine accepts a module without lowering. The module is given in hex. */
  static boolean compiles(Context context, String module) {
    Value globals = context.getBindings("js");
    Value bytes =
        globals
            .getMember("ArrayBuffer")
            .newInstance(ByteBuffer.wrap(HexFormat.of().parseHex(module)));
    return globals.getMember("WebAssembly").invokeMember("validate", bytes).asBoolean();
  }

  /**
   * Creates an empty context. The thread that uses the context must call {@link #prepare} first.
   */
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

  /**
   * Adds the parts of {@code TextDecoder} and {@code WebAssembly} that the engine lacks, and faster
   * copying of bytes.
   */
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

  /** Runs one of this package's scripts, and returns its value. */
  Value resource(Context context, String name) {
    return evaluate(context, "", name, () -> Resources.text("engine/graalwasm/" + name));
  }

  /**
   * Runs a script, or an ES module if its name ends in {@code .mjs}. Each script is parsed only
   * once for all contexts.
   *
   * @param origin distinguishes different scripts that have the same name
   */
  Value evaluate(Context context, String origin, String name, Supplier<String> text) {
    return context.eval(
        sources.computeIfAbsent(
            origin + "/" + name,
            unused -> Source.newBuilder("js", text.get(), name).buildLiteral()));
  }
}
