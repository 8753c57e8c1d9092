package io.github.junitpyodide.internal.engine.graalwasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.graalvm.polyglot.Context;

/** Runs each guest in a polyglot context of its own. */
public final class GraalLauncher implements Launcher {
  /**
   * The default stack size. Node's size would be too small, because wasm frames are far larger in
   * the JVM than in V8.
   */
  private static final long DEFAULT_STACK_BYTES = 64L << 20;

  static {
    // Surefire and Gradle turn assertions on, and Graal's assertions make it two or three times
    // slower.
    ClassLoader loader = Context.class.getClassLoader();
    if (loader != null) {
      loader.setPackageAssertionStatus("com.oracle.truffle", false);
      loader.setPackageAssertionStatus("org.graalvm", false);
    }
    Threads.execute(InterpreterTuning::apply);
  }

  private final String description = "GraalWasm " + version();
  private final GraalContexts contexts = new GraalContexts(description);

  /**
   * Reads Graal's version from a resource. Outside a GraalVM, the engine itself reports only
   * "Development Build".
   */
  private static String version() {
    try (InputStream in =
        Context.class.getResourceAsStream("/META-INF/graalvm/org.graalvm.polyglot/version")) {
      return in == null ? "of an unknown version" : new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns whether this engine can restore a snapshot that Node has made. A GraalWasm with its own
   * exception handling cannot, because it has further features that change the state after a boot.
   */
  public boolean takesPortableSnapshots() {
    return contexts.lowersExceptions();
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
  public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    GraalGuest guest = new GraalGuest(contexts, distribution, listener);
    Threads.daemon("graalwasm", guest::run, stackBytes == 0 ? DEFAULT_STACK_BYTES : stackBytes)
        .start();
    return guest;
  }

  @Override
  public boolean bootsAhead() {
    return true;
  }
}
