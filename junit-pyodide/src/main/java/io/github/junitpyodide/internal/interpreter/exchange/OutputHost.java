package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage;
import io.github.junitpyodide.internal.interpreter.tree.HostTree;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Receives the messages that a suite's pytest sessions send about their output files. */
public interface OutputHost {
  /**
   * Handles a message, and returns the answer if the message is a question.
   *
   * @param tree the host's files that the guest can see, or null if it sees none
   */
  Optional<HostAnswer> serve(OutputMessage message, @Nullable HostTree tree);
}
