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

/** Runs each guest in a Node process, which no other guest with a running test shares. */
public final class NodeLauncher implements Launcher {
  private static final int MOST_IDLE = 2;

  /** Gives a worker the 984 kB that V8 gives Node's main thread, after Node's own reserve. */
  private static final long STOCK_STACK_BYTES = (984 + 192) * 1024;

  private static final String WORKER = Resources.text("engine/node/node-worker.js");

  private final Path executable;
  private final CompletableFuture<NodeProcess> first;
  private final AtomicBoolean firstIsTaken = new AtomicBoolean();
  private final BlockingQueue<NodeProcess> idle = new LinkedBlockingQueue<>(MOST_IDLE);

  public NodeLauncher(Path executable) {
    this.executable = executable;
    this.first =
        CompletableFuture.supplyAsync(
            () -> NodeHandshake.start(executable, this::recycle), Threads::execute);
    // The first guest's settings need these resources and classes, which load while Node starts.
    Threads.execute(() -> Json.write(BridgeScripts.MODULES));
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

  /** In one process, the guests share the machine code that V8 has made of Pyodide. */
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
