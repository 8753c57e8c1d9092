package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.protocol.Terminal;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The terminal at which a user follows a run.
 *
 * @param stdin what the debugger reads, and tests whose output is not captured
 */
public record UserTerminal(Terminal settings, @Nullable InputStream stdin) {
  /**
   * Returns this terminal without its input, for jobs that run at the same time and so cannot share
   * the input.
   */
  UserTerminal withoutInput() {
    return new UserTerminal(settings, null);
  }
}
