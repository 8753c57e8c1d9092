package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.exchange.NanoClock;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BootRuntime;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BootSetup;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.RuntimeInfo;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Boots Pyodide with no packages, from a snapshot where it can. Equal boots give guests that can
 * replace each other.
 *
 * @param env the variables that Python reads while it starts
 * @param stackBytes the engine's stack, or 0 for its stock size
 * @param pytest the key of a {@link PytestSnapshot} to start from; empty for the plain snapshot
 */
public record Boot(
    BootResources resources,
    Launcher launcher,
    RuntimeDirectory runtime,
    Map<String, String> env,
    long stackBytes,
    boolean allowsSnapshot,
    boolean jspi,
    String pytest) {

  /** A guest in which no test has run. */
  public record Booted(
      Connection connection,
      RuntimeFacts runtime,
      Optional<NextSpare> nextSpare,
      Progress progress) {}

  /** Drops the variables that do not affect a boot. */
  public Boot {
    env = new TreeMap<>(env);
    env.keySet()
        .removeIf(
            name ->
                !name.startsWith("PYTHON")
                    && !name.startsWith("LC_")
                    && !name.equals("LANG")
                    && !name.equals("HOME"));
  }

  /** Makes the plain snapshot if need be, and starts a guest for the coming {@link #run}. */
  public void startSpare() {
    if (launcher.bootsAhead() && usesSnapshot() && !resources.spares().has(this)) {
      Optional<Path> snapshot = pytest.isEmpty() ? snapshot() : slot().existing();
      resources
          .spares()
          .offer(
              new SparePool.Spare<>(
                  this,
                  SparePool.inBackground(() -> snapshot.map(file -> begin(file, null))),
                  null));
    }
  }

  /** Returns the same boot from a snapshot that has pytest. */
  Boot withPytest(String key) {
    return new Boot(resources, launcher, runtime, env, stackBytes, allowsSnapshot, jspi, key);
  }

  /** Guesses the boot of a pytest session whose packages are not known yet. */
  public Boot withLastPytest() {
    return resources.snapshots().lastUsedIn(pytestDirectory()).map(this::withPytest).orElse(this);
  }

  /** Boots a guest, or takes a spare. */
  public Booted run() {
    return (usesSnapshot() ? restoreFrom(this::snapshot) : Optional.<Booted>empty())
        .orElseGet(this::runWithoutSnapshot);
  }

  /**
   * Boots a guest from an existing snapshot. Returns nothing if the snapshot has not been made, or
   * cannot be restored.
   */
  Optional<Booted> restoreIfSaved() {
    return restoreFrom(slot()::existing);
  }

  /** Returns the plain snapshot, and makes it if it is missing. */
  Optional<Path> snapshot() {
    return slot().get(this::makeSnapshot);
  }

  private Optional<Booted> restoreFrom(Supplier<Optional<Path>> source) {
    Optional<SparePool.TakenSpare> spare = resources.spares().take(this);
    Optional<Path> snapshot = source.get();
    try {
      if (snapshot.isPresent()) {
        return Optional.of(restore(snapshot.get(), spare));
      }
      spare.ifPresent(unusable -> unusable.connection().kill());
    } catch (PyodideSetupException e) {
      fallBack(e);
      slot().reject();
    }
    return Optional.empty();
  }

  private Booted runWithoutSnapshot() {
    try (Progress.Activity booting =
        compilesSlowly()
            ? resources.progress().start("Booting " + name() + " without a snapshot")
            : null) {
      return ParallelCompilation.during(this, () -> finish(begin(null, null), Optional.empty()));
    }
  }

  /**
   * Returns whether to use a snapshot. A snapshot holds a fixed seed for string hashes, and Pyodide
   * 0.25 has no snapshots.
   */
  boolean usesSnapshot() {
    return allowsSnapshot
        && !"random".equals(env.get("PYTHONHASHSEED"))
        && !runtime.version().startsWith("0.25.");
  }

  Snapshots.Slot slot() {
    return resources.snapshots().slot(pytest.isEmpty() ? key() : pytestDirectory() + "/" + pytest);
  }

  private String pytestDirectory() {
    return "pytest-" + key();
  }

  private String key() {
    String key =
        Hashes.sha256(
            String.join(
                "\0",
                runtime.fingerprint(),
                GuestPackage.HASH,
                // The description waits for Node to start. It comes after the hash, so that the two
                // overlap.
                launcher.description(),
                env.toString(),
                String.valueOf(jspi)));
    return key.substring(0, 32);
  }

  private Booted restore(Path snapshot, Optional<SparePool.TakenSpare> spare) {
    Connection connection =
        spare.map(SparePool.TakenSpare::connection).orElseGet(() -> begin(snapshot, null));
    Optional<NextSpare> nextSpare =
        launcher.bootsAhead()
            ? Optional.of(new NextSpare(this, connection, () -> begin(snapshot, connection)))
            : Optional.empty();
    // One interpreter has followed another, so a third is likely.
    if (spare.filter(SparePool.TakenSpare::hadPredecessor).isPresent()) {
      nextSpare.ifPresent(NextSpare::start);
    }
    try {
      return finish(connection, nextSpare);
    } catch (PyodideSetupException e) {
      nextSpare.ifPresent(NextSpare::release);
      throw e;
    }
  }

  private Connection begin(@Nullable Path snapshot, @Nullable Connection predecessor) {
    Connection connection = connect(predecessor);
    String exposed = snapshot == null ? null : connection.guest().expose(snapshot);
    connection.send(
        new BootRuntime(setup(GuestPackage.PATHS), exposed),
        RequestContext.SETUP,
        GuestPackage.CONTENTS);
    return connection;
  }

  Connection connect(@Nullable Connection predecessor) {
    return new Connection(
        listener ->
            predecessor == null
                ? launcher.start(runtime, stackBytes, listener)
                : launcher.startAfter(predecessor.guest(), runtime, stackBytes, listener),
        bytecode(),
        NanoClock.SYSTEM);
  }

  private Booted finish(Connection connection, Optional<NextSpare> nextSpare) {
    return new Booted(
        connection,
        RuntimeFacts.of(
            SetupRequests.await(connection, name() + " did not boot").result(RuntimeInfo.class),
            launcher),
        nextSpare,
        resources.progress());
  }

  private Optional<byte[]> makeSnapshot() {
    try {
      return Optional.of(new SnapshotMaker(this).plain());
    } catch (PyodideSetupException e) {
      fallBack(e);
      return Optional.empty();
    }
  }

  private void fallBack(PyodideSetupException failure) {
    warn("Going on without a snapshot. ", failure);
  }

  /**
   * Prints a warning that a snapshot is missing. If an interrupt has caused the failure, throws the
   * failure instead.
   */
  void warn(String consequence, PyodideSetupException failure) {
    if (Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    resources
        .progress()
        .sayOnce(consequence + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
  }

  BootSetup setup(List<String> paths) {
    return setup(env, paths);
  }

  BootSetup setup(Map<String, String> variables, List<String> paths) {
    return new BootSetup(
        variables, jspi, GuestPackage.ROOT, GuestPackage.SITE, compilesSlowly(), paths);
  }

  /** Returns whether compiling a boot's modules takes minutes, and not about a second. */
  boolean compilesSlowly() {
    return launcher.kind() == Engine.GRAALWASM;
  }

  BytecodeCache bytecode() {
    return resources.bytecodeOf(runtime);
  }

  String name() {
    return "Pyodide " + runtime.version() + " on " + launcher.description();
  }
}
