package io.github.junitpyodide.internal.engine.node;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.BridgeScripts;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import io.github.junitpyodide.internal.support.Threads;
import io.github.junitpyodide.internal.support.Throwables;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs each guest in a Node process. Two guests that run tests at the same time never share a
 * process.
 */
public final class NodeLauncher implements Launcher {
  private static final int MAX_IDLE = 2;

  /**
   * A worker's default stack size: the 984 kB that V8 gives Node's main thread, plus the 192 kB
   * that Node reserves.
   */
  private static final long STOCK_STACK_BYTES = (984 + 192) * 1024;

  private static final String WORKER = Resources.text("engine/node/node-worker.js");

  private final Path executable;
  private final CompletableFuture<NodeProcess> first;
  private final AtomicBoolean firstIsTaken = new AtomicBoolean();
  private final BlockingQueue<NodeProcess> idle = new LinkedBlockingQueue<>(MAX_IDLE);

  public NodeLauncher(Path executable) {
    this.executable = executable;
    this.first =
        CompletableFuture.supplyAsync(
            () -> NodeHandshake.start(executable, this::recycle), Threads::execute);
    // The result is discarded. This call only loads the resources and classes that the first guest
    // needs, while Node starts.
    Threads.execute(() -> Json.write(BridgeScripts.MODULES));
  }

  /** Returns whether Node could not be started, which no later call of this launcher would mend. */
  public boolean hasFailed() {
    return first.isCompletedExceptionally();
  }

  private NodeProcess first() {
    try {
      return first.join();
    } catch (CompletionException e) {
      throw Throwables.unchecked(requireNonNull(e.getCause()));
    }
  }

  @Override
  public Engine kind() {
    return Engine.NODE;
  }

  @Override
  public String description() {
    return "Node " + first().version();
  }

  @Override
  public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    NodeProcess process = firstIsTaken.getAndSet(true) ? idle.poll() : first();
    while (process != null && !process.isAlive()) {
      process = idle.poll();
    }
    return (process != null ? process : NodeHandshake.start(executable, this::recycle))
        .host(settings(distribution, stackBytes), listener);
  }

  @Override
  public boolean bootsAhead() {
    return true;
  }

  /**
   * Starts the guest in its predecessor's process if possible, so that the two share the machine
   * code into which V8 has compiled Pyodide.
   */
  @Override
  public Guest startAfter(
      Guest predecessor, RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    return NodeProcess.hostBeside(predecessor, settings(distribution, stackBytes), listener)
        .orElseGet(() -> start(distribution, stackBytes, listener));
  }

  private static byte[] settings(RuntimeDirectory distribution, long stackBytes) {
    return Json.write(
        Map.of(
            "directory",
            distribution.directory().toAbsolutePath().toString(),
            "fingerprint",
            distribution.fingerprint(),
            "stackBytes",
            stackBytes == 0 ? STOCK_STACK_BYTES : stackBytes,
            "worker",
            WORKER,
            "loader",
            BridgeScripts.LOADER,
            "modules",
            BridgeScripts.MODULES));
  }

  private void recycle(NodeProcess process) {
    if (!idle.offer(process)) {
      process.destroy();
    }
  }
}
