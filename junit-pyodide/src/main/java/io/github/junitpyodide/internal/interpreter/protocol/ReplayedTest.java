package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A test's result, for the session that writes the reports of a whole suite.
 *
 * @param message why the test has failed or was skipped
 * @param data the data of the test's {@link OutputMessage.SessionRecord}, or null if pytest has not
 *     reported on the test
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
