package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage;
import io.github.junitpyodide.internal.interpreter.tree.HostTree;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes what the sessions of a suite say about their outputs. */
public interface OutputHost {
  /**
   * Returns the answer, if the message is a question.
   *
   * @param tree what the guest sees of the host, if anything
   */
  Optional<HostAnswer> serve(OutputMessage message, @Nullable HostTree tree);
}
