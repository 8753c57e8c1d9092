package io.github.junitpyodide.internal.engine;

import java.io.IOException;
import java.nio.file.Path;

/** The bridge, running on an engine. Calls on a guest that has ended do nothing. */
public interface Guest {

  /** Passes a frame to the bridge, as soon as its event loop is free. */
  void send(Frame frame);

  /** Passes a frame to the bridge, which is blocked in {@code awaitReply}. */
  void reply(Frame frame);

  /** Writes a number to Pyodide's signal buffer, even while the guest computes. */
  void signal(int number);

  /** Makes a file readable for the bridge, and returns what to pass to its {@code read}. */
  String expose(Path file);

  /** Whether the guest runs where it can draw on a page. */
  default boolean hasPage() {
    return false;
  }

  /** A PNG of that page. */
  default byte[] screenshot() throws IOException {
    throw new IOException("the guest has no page");
  }

  /** Ends the guest, whatever it is doing. The listener hears of the end. */
  void kill();

  /** Hears from a guest, in order, on a thread of the engine. It must not block. */
  interface Listener {
    /** The bridge sent a frame. */
    void onFrame(Frame frame);

    /** The guest has ended, and nothing follows. */
    void onEnd(String reason);
  }
}
