package io.github.junitpyodide.internal.interpreter.failure;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Stream;

/** Stack traces that start with Python's frames. */
public final class StackTraces {
  private static final Map<Throwable, List<PythonFrame>> FROM_PYTHON =
      Collections.synchronizedMap(new WeakHashMap<>());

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
    FROM_PYTHON.put(failure, frames);
    return failure;
  }

  /** Whether a failure happened in Python. Its type cannot tell, since some of them are JUnit's. */
  public static boolean isFromPython(Throwable failure) {
    return FROM_PYTHON.containsKey(failure);
  }

  /** A failure's frames of Python as Python prints them; empty if it has none. */
  public static String traceback(Throwable failure) {
    return PythonFrame.traceback(FROM_PYTHON.getOrDefault(failure, List.of()));
  }

  /** Gives a failure the frames of Python that another has, and no others. */
  public static <T extends Throwable> T copy(Throwable from, T to) {
    return set(to, FROM_PYTHON.getOrDefault(from, List.of()), false);
  }

  private static boolean isOwn(StackTraceElement frame) {
    return frame.getClassName().startsWith("io.github.junitpyodide.internal.");
  }
}
