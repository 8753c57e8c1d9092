package io.github.junitpyodide.internal.interpreter.failure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Stack traces that start with Python's frames. */
final class StackTraces {
  private StackTraces() {}

  /** Puts Python's frames first, and removes this library's own. */
  static <T extends Throwable> T set(T failure, List<PythonFrame> frames, boolean withJavaFrames) {
    Stream<StackTraceElement> java =
        withJavaFrames
            ? Arrays.stream(failure.getStackTrace()).filter(frame -> !isOwn(frame))
            : Stream.empty();
    failure.setStackTrace(
        Stream.concat(frames.stream().map(PythonFrame::element), java)
            .toArray(StackTraceElement[]::new));
    return failure;
  }

  private static boolean isOwn(StackTraceElement frame) {
    return frame.getClassName().startsWith("io.github.junitpyodide.internal.");
  }
}
