package io.github.junitpyodide.internal.interpreter.failure;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.failure.Failure.RaisedException;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** The one place where a {@link Failure} becomes an exception, for JUnit and the public API. */
public final class FailureExceptions {
  private static final String OWN_CLASSES = "io.github.junitpyodide.internal.";

  private FailureExceptions() {}

  /**
   * Returns the exception to throw. For a failure in the guest, its stack trace has Python's frames
   * and then those of the calling thread. A failure that was converted from an exception gives that
   * same exception back.
   */
  public static Throwable of(Failure failure) {
    return convert(failure, true);
  }

  private static Throwable convert(Failure failure, boolean withJavaFrames) {
    Throwable exception = failure.original();
    if (exception == null) {
      // The causes and members of a Python exception were raised and caught inside Python.
      Failure cause = failure.cause();
      exception = create(failure, cause == null ? null : convert(cause, failure.python() == null));
      for (Failure member : failure.members()) {
        exception.addSuppressed(convert(member, false));
      }
      if (failure.isFromGuest()) {
        setStackTrace(exception, failure.frames(), withJavaFrames);
      }
    }
    for (Failure other : failure.others()) {
      exception.addSuppressed(convert(other, true));
    }
    return exception;
  }

  private static Throwable create(Failure failure, @Nullable Throwable cause) {
    String message = failure.message();
    Throwable exception =
        switch (failure.kind()) {
          case ASSERTION -> assertion(message, failure.python());
          case EXCEPTION -> exception(message, requireNonNull(failure.python()));
          case SKIP -> new TestAbortedException(message);
          case CRASH -> new PyodideCrashException(message, failure.exitStatus());
          case LIMIT, INTERRUPT -> new PyodideLimitException(message);
          case SETUP -> new PyodideSetupException(message);
          case REFUSAL -> new IllegalArgumentException(message);
          case OTHER -> new IllegalStateException(message);
        };
    return cause == null ? exception : exception.initCause(cause);
  }

  private static Throwable assertion(String message, @Nullable RaisedException python) {
    ComparedValues compared = python == null ? null : python.compared();
    return compared == null
        ? new AssertionFailedError(message)
        : new AssertionFailedError(message, compared.expected(), compared.actual());
  }

  private static Throwable exception(String message, RaisedException python) {
    return new PythonException(message, python.types(), python.message(), python.traceback());
  }

  /** Puts Python's frames first, and leaves out the frames of this library. */
  private static void setStackTrace(
      Throwable exception, List<PythonFrame> frames, boolean withJavaFrames) {
    List<StackTraceElement> trace = new ArrayList<>();
    frames.forEach(frame -> trace.add(frame.element()));
    if (withJavaFrames) {
      Arrays.stream(exception.getStackTrace())
          .filter(frame -> !frame.getClassName().startsWith(OWN_CLASSES))
          .forEach(trace::add);
    }
    exception.setStackTrace(trace.toArray(StackTraceElement[]::new));
  }
}
