package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/** A message from a pytest session about the output files that its options name. */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface OutputMessage {
  /** What a write does to the existing content of the file on the host. */
  enum WriteMode {
    /** The write replaces the content. */
    REPLACE,
    /**
     * The suite's first write replaces the content, and later writes from any of its sessions
     * append.
     */
    LOG,
    /** The write appends to the content. */
    APPEND,
    /**
     * The write replaces the content with JUnit XML, which can be merged with that of other suites.
     */
    JUNIT_XML
  }

  /** Writes bytes to the output file that has this absolute path in the guest. */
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
