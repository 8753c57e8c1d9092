package io.github.junitpyodide.internal.interpreter.protocol;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message from a guest to the host. {@link MessageDecoder} reads all of them. */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface GuestMessage {
  /** A message that ends the wait for a request. */
  sealed interface Reply extends GuestMessage {
    /** Returns the errors of the user's code, with the main error first. */
    List<GuestError> errors();

    /** Returns what coverage.py has measured since the last reply. */
    List<FileCoverage> coverage();
  }

  /**
   * The request with this id has run to its end.
   *
   * @param unseen the errors of background work that nothing has retrieved
   */
  record Done(
      long id,
      RequestResult result,
      List<GuestError> errors,
      List<GuestError> unseen,
      List<TraceStep> trace,
      List<FileCoverage> coverage)
      implements Reply {
    /**
     * Returns the result as the type that the request expects. Any other type is a protocol
     * violation.
     */
    public <T extends RequestResult> T result(Class<T> type) {
      if (!type.isInstance(result)) {
        throw new ProtocolViolationException(
            "the result is "
                + result.getClass().getSimpleName()
                + ", and not "
                + type.getSimpleName());
      }
      return type.cast(result);
    }
  }

  /** The suite of the request with this id waits for a {@link HostAnswer}. */
  record Paused(long id, PausePoint point, List<GuestError> errors, List<FileCoverage> coverage)
      implements Reply {}

  /**
   * The guest is dead. The host makes this message too, for a guest that could not send it.
   *
   * @param status the exit status, if the cause is {@link CrashCause#EXIT}
   * @param pythonFrames the Python stack, with the innermost frame first
   */
  record Crashed(
      CrashCause cause,
      String error,
      @Nullable Integer status,
      List<CodeLocation> pythonFrames,
      List<String> wasmFrames)
      implements Reply {
    /** Creates the message for a crash that the host has detected, which has no stack frames. */
    public static Crashed seenByHost(CrashCause cause, String error) {
      return new Crashed(cause, error, null, List.of(), List.of());
    }

    @Override
    public List<GuestError> errors() {
      return List.of();
    }

    @Override
    public List<FileCoverage> coverage() {
      return List.of();
    }
  }

  /** Why a guest has died. The cause affects only the wording of the failure. */
  enum CrashCause {
    EXIT,
    STACK_OVERFLOW,
    OUT_OF_MEMORY,
    PROTOCOL,
    OTHER
  }

  /** Bytes that were written to stdout or stderr while the test had no handler for that stream. */
  record Printed(int fd, byte[] bytes) implements GuestMessage {}

  /** The next write to stdout is the prompt of {@code input}. */
  record PromptFollows() implements GuestMessage {}

  /** The line that {@code input} has returned. */
  record InputEcho(String text) implements GuestMessage {}

  /** The guest has started to compute, or has stopped. */
  record Computing(boolean busy) implements GuestMessage {}

  /** The user's code has ended with an error, which the guest now describes. */
  record DescribingError() implements GuestMessage {}

  /**
   * Restarts the running test's clock with a limit that comes from the named setting of its suite.
   */
  record TimeLimit(Duration limit, String setting) implements GuestMessage {}

  /** Restarts the running test's clock with the library's own time limit. */
  record DefaultTimeLimit() implements GuestMessage {}

  /** Bytecode that the guest has compiled, for the host to cache. */
  record Compiled(String key, byte[] code) implements GuestMessage {}

  /** A JavaScript error that nothing caught, with the number of the scope that it belongs to. */
  record UncaughtError(long scope, String error) implements GuestMessage {}

  /** A question whose answer takes time, during which the limits must still fire. */
  sealed interface BlockingQuestion extends GuestMessage {}

  record ReadStdin(int size) implements BlockingQuestion {}

  /** Bytes written to stdout or stderr, for the test's handler. */
  record WriteToHandler(int fd, byte[] bytes) implements BlockingQuestion {}

  record Sleep(long nanos) implements BlockingQuestion {}

  /**
   * Blocks the guest until the host has read all earlier messages, so that a flood cannot pile up.
   */
  record Sync() implements GuestMessage {}

  /**
   * Asks whether a limit has fired.
   *
   * @param expected whether the running code names {@code CpuLimitExceeded}
   */
  record AskLimit(List<CodeLocation> frames, boolean expected) implements GuestMessage {}

  /** Asks for work on the interpreter of a {@code selenium} fixture. */
  record AskFixture(FixtureQuestion question) implements GuestMessage {}

  /** Wraps a message from pytest about the output files that its options name. */
  record AboutOutputs(OutputMessage message) implements GuestMessage {}

  /** Asks for the entries of a directory, which is named by the id of its {@link TreeEntry}. */
  record ListDirectory(int id) implements GuestMessage {}

  /** Asks for a part of a file, which is named by the id of its {@link TreeEntry}. */
  record ReadHostFile(int id, long offset, int length) implements GuestMessage {}

  /** Asks for cached bytecode. */
  record AskBytecode(String key) implements GuestMessage {}
}
