package io.github.junitpyodide.internal.engine.graalwasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.Source;

/**
 * Runs each guest in a polyglot context of its own. All share one engine, and so its parsed code.
 */
public final class GraalLauncher implements Launcher {
  /** Wasm frames are far larger in the JVM than in V8, so there is no stock size to keep. */
  private static final long DEFAULT_STACK_BYTES = 64L << 20;

  static {
    // Surefire and Gradle turn assertions on, and Graal's own make it two or three times slower.
    ClassLoader loader = Context.class.getClassLoader();
    if (loader != null) {
      loader.setPackageAssertionStatus("com.oracle.truffle", false);
      loader.setPackageAssertionStatus("org.graalvm", false);
    }
  }

  private final org.graalvm.polyglot.Engine engine;
  private final Map<String, Source> sources = new ConcurrentHashMap<>();
  private final String description = "GraalWasm " + version();
  private final boolean hasWasmExceptions;

  public GraalLauncher() {
    engine =
        org.graalvm.polyglot.Engine.newBuilder("js", "wasm")
            .allowExperimentalOptions(true)
            .option("engine.WarnInterpreterOnly", "false")
            .in(InputStream.nullInputStream())
            .out(OutputStream.nullOutputStream())
            .err(OutputStream.nullOutputStream())
            .build();
    try (Context context = newContext()) {
      hasWasmExceptions = context.getBindings("js").getMember("WebAssembly").hasMember("Tag");
    }
  }

  /** Outside a GraalVM, the engine's own answer is "Development Build". */
  private static String version() {
    try (InputStream in =
        Context.class.getResourceAsStream("/META-INF/graalvm/org.graalvm.polyglot/version")) {
      return in == null ? "of an unknown version" : new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Engine kind() {
    return Engine.GRAALWASM;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean hasWasmExceptions() {
    return hasWasmExceptions;
  }

  @Override
  public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    GraalGuest guest = new GraalGuest(this, distribution, listener);
    Threads.daemon("graalwasm", guest::run, stackBytes == 0 ? DEFAULT_STACK_BYTES : stackBytes)
        .start();
    return guest;
  }

  @Override
  public boolean bootsAhead() {
    return true;
  }

  Context newContext() {
    return Context.newBuilder("js", "wasm")
        .engine(engine)
        .allowExperimentalOptions(true)
        .allowPolyglotAccess(org.graalvm.polyglot.PolyglotAccess.ALL)
        .allowHostAccess(HostAccess.newBuilder(HostAccess.EXPLICIT).allowBufferAccess(true).build())
        .option("js.webassembly", "true")
        .option("js.text-encoding", "true")
        .option("js.stack-trace-limit", "60")
        .option("js.unhandled-rejections", "handler")
        // Pyodide creates a shared memory, to have something to wait on.
        .option("wasm.UseUnsafeMemory", "true")
        .build();
  }

  /** A script that is parsed once for all contexts. */
  Source source(String key, String name, Supplier<String> text) {
    return sources.computeIfAbsent(
        key + "/" + name, unused -> Source.newBuilder("js", text.get(), name).buildLiteral());
  }
}
