package io.github.junitpyodide.internal.engine;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Runs each guest in a Node process. A process that has finished with one guest takes the next. */
final class NodeLauncher implements Launcher {
  private static final int MOST_IDLE = 2;

  /** Gives a worker the 984 kB that V8 gives Node's main thread, after Node's own reserve. */
  private static final long STOCK_STACK_BYTES = (984 + 192) * 1024;

  private static final String WORKER = Resources.text("engine/node-worker.js");

  private final Path executable;
  private final String version;
  private final BlockingQueue<NodeProcess> idle = new LinkedBlockingQueue<>(MOST_IDLE);

  NodeLauncher(Path executable) {
    this.executable = executable;
    NodeProcess first = NodeProcess.start(executable, this::recycle);
    this.version = first.version();
    idle.add(first);
  }

  @Override
  public Engine kind() {
    return Engine.NODE;
  }

  @Override
  public String description() {
    return "Node " + version;
  }

  @Override
  public boolean hasWasmExceptions() {
    return true;
  }

  @Override
  public Guest start(Distribution distribution, long stackBytes, Guest.Listener listener) {
    byte[] settings =
        Json.write(
            Map.of(
                "folder",
                distribution.folder().toAbsolutePath().toString(),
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
    NodeProcess process = idle.poll();
    while (process != null && !process.isAlive()) {
      process = idle.poll();
    }
    return (process != null ? process : NodeProcess.start(executable, this::recycle))
        .host(settings, listener);
  }

  private void recycle(NodeProcess process) {
    if (!idle.offer(process)) {
      process.destroy();
    }
  }
}
