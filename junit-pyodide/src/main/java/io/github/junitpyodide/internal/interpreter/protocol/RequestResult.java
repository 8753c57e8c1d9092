package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a request has produced. */
@SuppressWarnings("ArrayRecordComponent") // Results are neither compared nor changed.
public sealed interface RequestResult {
  /** The request has no result, or has failed. */
  record NoResult() implements RequestResult {}

  /** The versions that a guest reports after its boot. Older releases report no ABI. */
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

  /**
   * The entries below a path, relative to that path. A plain file gives the single entry "". A
   * directory gives "/", and "/name" or "/directory/" for everything in it.
   */
  record FileListing(List<String> entries) implements RequestResult {}

  /** The guest's file system has refused, with an error such as {@code ENOENT}. */
  record FileRefusal(String errno) implements RequestResult {}

  /**
   * The outcome of loading a package's libraries.
   *
   * @param unresolved the symbols that nothing provides, by the library that needs them
   */
  record LoadedLibraries(@Nullable String failure, Map<String, List<String>> unresolved)
      implements RequestResult {}

  /**
   * Says whether the pytest that was imported into the snapshot is the same that an import would
   * give now.
   */
  record PreloadState(boolean isCurrent) implements RequestResult {}

  /** The format of the data files that the guest's coverage.py writes. */
  record CoverageFormat(String schema, int schemaVersion, String version)
      implements RequestResult {}

  /** A value in the form that {@code FromPython} reads. */
  record ConvertedValue(@Nullable Object form, List<byte[]> blobs) implements RequestResult {}

  /**
   * How a suite's session has ended.
   *
   * @param status the exit status, with the meaning that it has in pytest
   * @param anyFailed whether the runner has counted a failure
   * @param stopReason why the runner stopped early, as for {@code --maxfail}
   * @param cause an error that ended the session
   * @param summary pytest's final summary, or null if pytest has not started
   */
  record SuiteEnding(
      int status,
      boolean anyFailed,
      @Nullable String stopReason,
      @Nullable GuestError cause,
      @Nullable SessionSummary summary)
      implements RequestResult {}
}
