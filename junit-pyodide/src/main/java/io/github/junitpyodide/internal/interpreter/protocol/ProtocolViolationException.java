package io.github.junitpyodide.internal.interpreter.protocol;

/** A guest has sent what the protocol does not allow. */
public final class ProtocolViolationException extends IllegalStateException {
  /** The problem completes the sentence "The guest broke the protocol:". */
  public ProtocolViolationException(String problem) {
    super("The guest broke the protocol: " + problem);
  }
}
