package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a request has produced. */
@SuppressWarnings("ArrayRecordComponent") // Results are neither compared nor changed.
public sealed interface RequestResult {
  /** The request has no result, or has failed. */
  record NoResult() implements RequestResult {}

  /** What a guest that has booted says of itself. Older releases name no ABI. */
  record RuntimeInfo(
      String version,
      String python,
      String emscripten,
      @Nullable String pyemscriptenAbi,
      @Nullable String pyodideAbi,
      boolean jspi)
      implements RequestResult {}

  /** The content of a file or a snapshot. */
  record BinaryContent(byte[] bytes) implements RequestResult {}

  /** A file as "", or a directory as "/" and all that is in it, as "/name" and "/directory/". */
  record FileListing(List<String> entries) implements RequestResult {}

  /** The guest's file system has refused, with an error such as {@code ENOENT}. */
  record FileRefusal(String errno) implements RequestResult {}

  /**
   * How the loading of a package's libraries went.
   *
   * @param unresolved by library, the symbols that nothing provides
   */
  record LoadedLibraries(@Nullable String failure, Map<String, List<String>> unresolved)
      implements RequestResult {}

  /** Whether the pytest of a snapshot is what an import would give now. */
  record PreloadState(boolean isCurrent) implements RequestResult {}

  /** The data file that the guest's coverage.py would write. */
  record CoverageFormat(String schema, int schemaVersion, String version)
      implements RequestResult {}

  /** A value in the form that {@code FromPython} reads. */
  record ConvertedValue(@Nullable Object form, List<byte[]> blobs) implements RequestResult {}

  /**
   * How a suite's session has ended.
   *
   * @param status as pytest's exit status
   * @param anyFailed whether the runner has counted a failure
   * @param stopReason why the runner stopped early, as for {@code --maxfail}
   * @param cause an error that ended the session
   * @param summary null unless pytest has started
   */
  record SuiteEnding(
      int status,
      boolean anyFailed,
      @Nullable String stopReason,
      @Nullable GuestError cause,
      @Nullable SessionSummary summary)
      implements RequestResult {}
}
