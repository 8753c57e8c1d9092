package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A test's result, for the session that writes the reports of a whole suite.
 *
 * @param message why it has failed or was skipped
 * @param data its {@link OutputMessage.SessionRecord}, or null if pytest has not reported on it
 */
public record ReplayedTest(
    String id, boolean failed, double seconds, String message, @Nullable String data) {
  Object encode() {
    return new OutgoingObject()
        .put("id", id)
        .put("failed", failed)
        .put("seconds", seconds)
        .put("message", message)
        .put("data", data)
        .fields();
  }
}
