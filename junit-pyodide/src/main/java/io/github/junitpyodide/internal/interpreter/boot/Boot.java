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
import io.github.junitpyodide.internal.interpreter.protocol.Request.MakeSnapshot;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.BinaryContent;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.RuntimeInfo;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Boots Pyodide with no packages, from a snapshot where it can. Equal boots give guests that can
 * replace each other.
 *
 * @param env the variables that Python reads while it starts
 * @param stackBytes the engine's stack, or 0 for its stock size
 * @param cache the directory for snapshots and bytecode
 */
public record Boot(
    Launcher launcher,
    RuntimeDirectory runtime,
    Map<String, String> env,
    long stackBytes,
    boolean allowsSnapshot,
    boolean jspi,
    Path cache) {
  static final SparePool<Boot> SPARES =
      new SparePool<>(Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors())));

  /** A guest in which no test has run. */
  public record Booted(
      Connection connection, RuntimeFacts runtime, Optional<NextSpare> nextSpare) {}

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

  /** Makes the snapshot if need be, and starts a guest for the coming {@link #run}. */
  public void startSpare() {
    if (launcher.bootsAhead() && usesSnapshot() && !SPARES.has(this)) {
      Optional<Path> snapshot = slot().get(this::makeSnapshot);
      SPARES.offer(
          new SparePool.Spare<>(
              this, SparePool.inBackground(() -> snapshot.map(file -> begin(file, null))), null));
    }
  }

  /** Boots a guest, or takes a spare. */
  public Booted run() {
    if (usesSnapshot()) {
      Optional<SparePool.TakenSpare> spare = SPARES.take(this);
      Snapshots.Slot slot = slot();
      Optional<Path> snapshot = slot.get(this::makeSnapshot);
      try {
        if (snapshot.isPresent()) {
          return restore(snapshot.get(), spare);
        }
        spare.ifPresent(unusable -> unusable.connection().kill());
      } catch (PyodideSetupException e) {
        fallBack(e);
        slot.reject();
      }
    }
    try (Progress progress =
        launcher.kind() == Engine.GRAALWASM
            ? Progress.start("Booting " + name() + " without a snapshot")
            : null) {
      return finish(begin(null, null), Optional.empty());
    }
  }

  /** A snapshot holds one seed for string hashes, and Pyodide 0.25 has no snapshots. */
  private boolean usesSnapshot() {
    return allowsSnapshot
        && !"random".equals(env.get("PYTHONHASHSEED"))
        && !runtime.version().startsWith("0.25.");
  }

  private Snapshots.Slot slot() {
    String key =
        Hashes.sha256(
            String.join(
                "\0",
                launcher.description(),
                runtime.fingerprint(),
                GuestPackage.HASH,
                env.toString(),
                String.valueOf(jspi)));
    return Snapshots.slot(cache, key.substring(0, 32));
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
    connection.send(new BootRuntime(setup(), exposed), RequestContext.SETUP, GuestPackage.CONTENTS);
    return connection;
  }

  private Connection connect(@Nullable Connection predecessor) {
    return new Connection(
        listener ->
            predecessor == null
                ? launcher.start(runtime, stackBytes, listener)
                : launcher.startAfter(predecessor.guest(), runtime, stackBytes, listener),
        new BytecodeCache(cache, runtime.fingerprint(), GuestPackage.HASH),
        NanoClock.SYSTEM);
  }

  private Booted finish(Connection connection, Optional<NextSpare> nextSpare) {
    return new Booted(
        connection,
        RuntimeFacts.of(
            SetupRequests.await(connection, name() + " did not boot").result(RuntimeInfo.class),
            launcher),
        nextSpare);
  }

  private Optional<byte[]> makeSnapshot() {
    try {
      return Optional.of(
          launcher.snapshotMaker().flatMap(this::snapshotFrom).orElseGet(() -> snapshot(false)));
    } catch (PyodideSetupException e) {
      fallBack(e);
      return Optional.empty();
    }
  }

  /** Empty if the other engine fails, which the user has not chosen and need not fix. */
  private Optional<byte[]> snapshotFrom(Launcher maker) {
    try {
      return Optional.of(new Boot(maker, runtime, env, 0, true, false, cache).snapshot(true));
    } catch (PyodideSetupException e) {
      warn(launcher.description() + " makes its own snapshot. ", e);
      return Optional.empty();
    }
  }

  private byte[] snapshot(boolean portable) {
    Connection connection = connect(null);
    try (Progress progress =
        Progress.start("First boot of " + name() + "; later ones start from a snapshot")) {
      return SetupRequests.ask(
              connection,
              new MakeSnapshot(setup(), portable),
              GuestPackage.CONTENTS,
              name() + " made no snapshot")
          .result(BinaryContent.class)
          .bytes();
    } finally {
      connection.kill();
    }
  }

  private static void fallBack(PyodideSetupException failure) {
    warn("Going on without a snapshot. ", failure);
  }

  private static void warn(String consequence, PyodideSetupException failure) {
    if (Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    Progress.sayOnce(
        consequence + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
  }

  private BootSetup setup() {
    return new BootSetup(env, jspi, GuestPackage.ROOT, GuestPackage.SITE, GuestPackage.PATHS);
  }

  private String name() {
    return "Pyodide " + runtime.version() + " on " + launcher.description();
  }
}
