package io.github.junitpyodide.internal.engine;

import java.io.IOException;
import java.nio.file.Path;

/**
 * One running instance of the JavaScript bridge, on any engine. Calls on a guest that has ended do
 * nothing.
 */
public interface Guest {

  /** Passes a frame to the bridge, as soon as its event loop is free. */
  void send(Frame frame);

  /** Passes a frame to the bridge, which is blocked in {@code awaitReply}. */
  void reply(Frame frame);

  /** Writes a number to Pyodide's signal buffer, even while the guest computes. */
  void signal(int number);

  /** Makes a file readable for the bridge, and returns what to pass to its {@code read}. */
  String expose(Path file);

  /** Returns whether the guest runs on a browser's main thread, where it can draw on the page. */
  default boolean hasPage() {
    return false;
  }

  /** Returns a screenshot of the guest's page, as a PNG. */
  default byte[] screenshot() throws IOException {
    throw new IOException("the guest has no page");
  }

  /** Ends the guest, whatever it is doing. The engine then calls {@link Listener#onEnd}. */
  void kill();

  /** Receives a guest's events, in order, on a thread of the engine. A listener must not block. */
  interface Listener {
    /** Receives a frame that the bridge has sent. */
    void onFrame(Frame frame);

    /** Is called when the guest has ended. No further call follows. */
    void onEnd(String reason);
  }
}
