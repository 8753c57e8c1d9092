package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Progress;

/** Runs each guest in a new worker of a browser, or in a new page on its main thread. */
record BrowserLauncher(Engine kind, BrowserPool pool, boolean mainThread, Progress progress)
    implements Launcher {

  @Override
  public String description() {
    return pool.description(progress) + (mainThread ? " (main thread)" : "");
  }

  @Override
  public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    if (stackBytes != 0) {
      progress.sayOnce(
          "junit.pyodide.stack.size does not hold on "
              + kind
              + ": a browser sizes its own stacks.");
    }
    return pool.host(distribution, mainThread, listener, progress);
  }
}
