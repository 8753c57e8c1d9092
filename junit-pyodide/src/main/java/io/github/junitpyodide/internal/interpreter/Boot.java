package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Boots Pyodide with no packages, from a snapshot where it can. Equal boots give guests that can
 * stand in for each other.
 *
 * @param env the variables that Python reads while it starts
 */
record Boot(
    Launcher launcher,
    RuntimeDirectory distribution,
    Map<String, String> env,
    InterpreterOptions options) {
  /** A cold boot on GraalWasm takes minutes. */
  private static final Duration DEADLINE = Duration.ofMinutes(15);

  /** A guest in which no test has run. */
  record Booted(Connection connection, RuntimeFacts runtime, Optional<Successor> successor) {}

  static Boot of(Plan plan) {
    Map<String, String> env = new TreeMap<>(plan.env());
    env.keySet()
        .removeIf(
            name ->
                !name.startsWith("PYTHON")
                    && !name.startsWith("LC_")
                    && !name.equals("LANG")
                    && !name.equals("HOME"));
    return new Boot(plan.launcher(), plan.runtime(), env, plan.options());
  }

  /** Starts a guest for the coming {@link #run}, if there is a snapshot and no spare. */
  void anticipate() {
    if (launcher.bootsAhead() && usesSnapshot() && !Spares.has(this)) {
      Spares.offer(
          new Spares.Spare(
              this,
              Spares.inBackground(() -> slot().existing().map(snapshot -> begin(snapshot, null))),
              null));
    }
  }

  Booted run() {
    if (usesSnapshot()) {
      Optional<Spares.Taken> spare = Spares.take(this);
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
    return options.snapshot()
        && !"random".equals(env.get("PYTHONHASHSEED"))
        && !distribution.version().startsWith("0.25.");
  }

  private Snapshots.Slot slot() {
    String key =
        Hashes.sha256(
            String.join(
                "\0",
                launcher.description(),
                distribution.fingerprint(),
                GuestPackage.HASH,
                env.toString(),
                String.valueOf(options.jspi())));
    return Snapshots.slot(options.cache(), key.substring(0, 32));
  }

  private Booted restore(Path snapshot, Optional<Spares.Taken> spare) {
    Connection connection =
        spare.map(Spares.Taken::connection).orElseGet(() -> begin(snapshot, null));
    Optional<Successor> successor =
        launcher.bootsAhead()
            ? Optional.of(new Successor(this, connection, () -> begin(snapshot, connection)))
            : Optional.empty();
    // One interpreter has followed another, so a third is likely.
    if (spare.filter(Spares.Taken::wasSuccessor).isPresent()) {
      successor.ifPresent(Successor::start);
    }
    try {
      return finish(connection, successor);
    } catch (PyodideSetupException e) {
      successor.ifPresent(Successor::release);
      throw e;
    }
  }

  private Connection begin(@Nullable Path snapshot, @Nullable Connection predecessor) {
    Connection connection = new Connection(launcher, distribution, options, predecessor);
    Call call =
        request("boot")
            .with("snapshot", snapshot == null ? null : connection.guest().expose(snapshot));
    connection.guest().send(Message.frame(call.fields(), call.blobs()));
    return connection;
  }

  private Booted finish(Connection connection, Optional<Successor> successor) {
    return new Booted(
        connection,
        RuntimeFacts.of(await(connection, name() + " did not boot").fields(), launcher),
        successor);
  }

  private Optional<byte[]> makeSnapshot() {
    Connection connection = new Connection(launcher, distribution, options, null);
    try (Progress progress =
        Progress.start("First boot of " + name() + "; later ones start from a snapshot")) {
      return Optional.of(
          ask(connection, request("snapshot"), name() + " made no snapshot").blobs().get(0));
    } catch (PyodideSetupException e) {
      fallBack(e);
      return Optional.empty();
    } finally {
      connection.kill();
    }
  }

  private static void fallBack(PyodideSetupException failure) {
    if (Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    Progress.sayOnce(
        "Going on without a snapshot. "
            + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
  }

  private Call request(String operation) {
    return new Call(operation)
        .with("env", env)
        .with("jspi", options.jspi())
        .with("root", GuestPackage.ROOT)
        .with("site", GuestPackage.SITE)
        .with("paths", GuestPackage.PATHS)
        .withBlobs(GuestPackage.CONTENTS);
  }

  private String name() {
    return "Pyodide " + distribution.version() + " on " + launcher.description();
  }

  /**
   * Sends a request that belongs to the set-up, under the deadline of a boot. A failure kills the
   * guest.
   */
  static Message ask(Connection connection, Call call, String failure) {
    connection.guest().send(Message.frame(call.fields(), call.blobs()));
    return await(connection, failure);
  }

  private static Message await(Connection connection, String failure) {
    Terminal terminal = new Terminal(false);
    Exchange.Outcome outcome =
        new Exchange(connection, terminal, new Watchdog(connection, DEADLINE, Duration.ZERO, null))
            .await();
    Fields reply = outcome.last().fields();
    if (outcome.overrun() == null && !reply.has("error") && !reply.has("errno")) {
      return outcome.last();
    }
    connection.kill();
    String cause =
        outcome.overrun() != null
            ? Thread.currentThread().isInterrupted()
                ? "its thread was interrupted"
                : "it took more than " + Durations.format(DEADLINE)
            : reply.text("error") + reply.text("errno") + reply.object("error").text("message");
    throw new PyodideSetupException(
        (failure
                + ": "
                + cause
                + "\n"
                + terminal.transcript().stdout()
                + terminal.transcript().stderr())
            .strip());
  }
}
