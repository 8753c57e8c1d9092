package io.github.junitpyodide.internal.interpreter.protocol;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a guest sends. {@link MessageDecoder} reads all of them. */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface GuestMessage {
  /** A message that ends the wait for a request. */
  sealed interface Reply extends GuestMessage {
    /** What went wrong in the user's code, the main error first. */
    List<GuestError> errors();

    /** What coverage.py has measured since the last reply. */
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
    /** The result, which the request says must be of this type. */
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
   * @param pythonFrames innermost first
   */
  record Crashed(
      CrashCause cause,
      String error,
      @Nullable Integer status,
      List<CodeLocation> pythonFrames,
      List<String> wasmFrames)
      implements Reply {
    /** A crash of which only the host knows. */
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

  /** Why a guest has died. It chooses the wording of the failure, and nothing else. */
  enum CrashCause {
    EXIT,
    STACK_OVERFLOW,
    OUT_OF_MEMORY,
    PROTOCOL,
    OTHER
  }

  /** Bytes written to stdout or stderr, where the test has no handler. */
  record Printed(int fd, byte[] bytes) implements GuestMessage {}

  /** The next write to stdout is the prompt of {@code input}. */
  record PromptFollows() implements GuestMessage {}

  /** The line that {@code input} has returned. */
  record InputEcho(String text) implements GuestMessage {}

  /** The guest has started to compute, or has stopped. */
  record Computing(boolean busy) implements GuestMessage {}

  /** The user's code has ended with an error, which the guest now describes. */
  record DescribingError() implements GuestMessage {}

  /** The running test has this long from now on, because of a setting of its suite. */
  record TimeLimit(Duration limit, String setting) implements GuestMessage {}

  /** The running test has the library's own time limit from now on. */
  record DefaultTimeLimit() implements GuestMessage {}

  /** Bytecode for the cache. */
  record Compiled(String key, byte[] code) implements GuestMessage {}

  /** An error that no JavaScript caught, with the number of the scope that it belongs to. */
  record UncaughtError(long scope, String error) implements GuestMessage {}

  /** A question whose answer takes time, during which the limits must still fire. */
  sealed interface BlockingQuestion extends GuestMessage {}

  record ReadStdin(int size) implements BlockingQuestion {}

  /** Bytes written to stdout or stderr, for the test's handler. */
  record WriteToHandler(int fd, byte[] bytes) implements BlockingQuestion {}

  record Sleep(long nanos) implements BlockingQuestion {}

  /** Asks the host to catch up with a flood of messages. */
  record Sync() implements GuestMessage {}

  /**
   * Asks whether a limit has fired.
   *
   * @param expected whether the running code names {@code CpuLimitExceeded}
   */
  record AskLimit(List<CodeLocation> frames, boolean expected) implements GuestMessage {}

  /** Asks for work on the interpreter of a {@code selenium} fixture. */
  record AskFixture(FixtureQuestion question) implements GuestMessage {}

  /** What a session of pytest says about the files that its options name. */
  record AboutOutputs(OutputMessage message) implements GuestMessage {}

  /** Asks what the directory with the id of a {@link TreeEntry} holds. */
  record ListDirectory(int id) implements GuestMessage {}

  /** Asks for a part of the file with the id of a {@link TreeEntry}. */
  record ReadHostFile(int id, long offset, int length) implements GuestMessage {}

  /** Asks for cached bytecode. */
  record AskBytecode(String key) implements GuestMessage {}
}
