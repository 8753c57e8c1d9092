package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.interpreter.boot.Boot;
import io.github.junitpyodide.internal.interpreter.boot.BootResources;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Makes the interpreters of one run, which share its snapshots, bytecode and spare guests. */
public final class Interpreters implements AutoCloseable {
  private final BootResources resources;
  private final AtomicLong snippets = new AtomicLong();

  /** Keeps snapshots and bytecode below the given directory of the cache. */
  public Interpreters(Path cache, Progress progress) {
    resources = new BootResources(cache, progress);
  }

  /**
   * Returns an interpreter that boots when it is first used.
   *
   * @param owner the class or method that its errors name; empty on the command line
   */
  public Interpreter create(String owner, GuestSetup setup, BootHints hints) {
    return createLazily(owner, () -> setup, hints);
  }

  /**
   * Returns an interpreter that asks for its set-up only when it is first used. A JUnit class needs
   * that, since it may never run Python, or may build its wheels in {@code @BeforeAll}.
   */
  public Interpreter createLazily(String owner, Supplier<GuestSetup> setup, BootHints hints) {
    return new Interpreter(this, owner, setup, hints);
  }

  /** Starts a spare guest for the interpreter whose packages are still being planned. */
  public void bootAhead(
      Launcher launcher,
      RuntimeDirectory runtime,
      Map<String, String> env,
      InterpreterOptions options,
      BootHints hints) {
    Boot boot = bootOf(launcher, runtime, env, options);
    (hints.runsOnlyPytest() ? boot.withLastPytest() : boot).startSpare();
  }

  Boot bootOf(GuestSetup setup) {
    return bootOf(setup.launcher(), setup.runtime(), setup.env(), setup.options());
  }

  private Boot bootOf(
      Launcher launcher,
      RuntimeDirectory runtime,
      Map<String, String> env,
      InterpreterOptions options) {
    return new Boot(
        resources,
        launcher,
        runtime,
        env,
        options.stackBytes(),
        options.snapshot(),
        options.jspi(),
        "");
  }

  Progress progress() {
    return resources.progress();
  }

  long nextSnippetNumber() {
    return snippets.incrementAndGet();
  }

  /** Ends the spare guests. Each interpreter is closed by the code that has asked for it. */
  @Override
  public void close() {
    resources.close();
  }
}
