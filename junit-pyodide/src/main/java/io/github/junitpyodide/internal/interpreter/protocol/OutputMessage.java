package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/** What a session of pytest says about the files that its options name. */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface OutputMessage {
  /** What becomes of the content that a file has on the host. */
  enum WriteMode {
    /** It is replaced. */
    REPLACE,
    /** It is replaced by the suite's first write, to which all its sessions then append. */
    LOG,
    /** It stays. */
    APPEND,
    /** It is replaced by JUnit XML, which can be joined with that of other suites. */
    JUNIT_XML
  }

  /** Bytes for the output with this absolute path in the guest. */
  record WriteOutput(String path, WriteMode mode, byte[] bytes) implements OutputMessage {}

  /**
   * Data from which a later session can write reports on the whole suite. Only Python reads it.
   *
   * @param test the id of the test whose reports it holds, or null for coverage
   * @param failed whether pytest has reported a failure
   */
  record SessionRecord(@Nullable String test, boolean failed, String data)
      implements OutputMessage {}

  /** Asks, before collection, whether to replay the records instead of running tests. */
  record AskReplay() implements OutputMessage {}

  /** Asks, after the tests, whether this session has seen all that the reports must hold. */
  record AskComplete() implements OutputMessage {}
}
