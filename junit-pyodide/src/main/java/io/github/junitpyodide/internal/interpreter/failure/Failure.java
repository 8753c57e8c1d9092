package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reason why a call or a test did not pass. A skip is such a reason too.
 *
 * @param message the whole text for the user, with the place, the remedies and the output
 * @param frames Python's frames, innermost first
 * @param cause the failure that led to this one
 * @param members the members of an exception group, or what a Java exception has suppressed
 * @param others further failures of the same call or session, which are shown after this one
 * @param python the exception that Python raised, if this failure stands for one
 * @param exitStatus the status of a guest that crashed by exiting
 * @param original the Java exception from which this failure was converted, if there is one
 */
public record Failure(
    FailureKind kind,
    String message,
    List<PythonFrame> frames,
    @Nullable Failure cause,
    List<Failure> members,
    List<Failure> others,
    @Nullable RaisedException python,
    @Nullable Integer exitStatus,
    @Nullable Throwable original) {

  /**
   * An exception as Python knows it.
   *
   * @param types its class, followed by the bases of that class
   * @param message Python's {@code str} of the exception
   * @param traceback the exception and its causes as Python prints them
   * @param compared the two sides of a failed {@code ==}
   */
  public record RaisedException(
      List<String> types, String message, String traceback, @Nullable ComparedValues compared) {}

  /** Returns a failure that the host has found, and that therefore has no frames. */
  public static Failure of(FailureKind kind, String message) {
    return of(kind, message, null);
  }

  /** Returns a failure that the host has found, with the failure that led to it. */
  public static Failure of(FailureKind kind, String message, @Nullable Failure cause) {
    return new Failure(kind, message, List.of(), cause, List.of(), List.of(), null, null, null);
  }

  /** Returns a failure in which Python was stopped at these frames, and raised no exception. */
  static Failure stopped(
      FailureKind kind, String message, List<PythonFrame> frames, @Nullable Integer exitStatus) {
    return new Failure(kind, message, frames, null, List.of(), List.of(), null, exitStatus, null);
  }

  /**
   * Returns the failure of the test or session during which the user stopped the run.
   *
   * @param stopped the limit as which the interrupt reached Python, which says where Python was
   */
  public static Failure interrupt(@Nullable Failure stopped) {
    return stopped(
        FailureKind.INTERRUPT,
        "KeyboardInterrupt: the run was stopped here",
        stopped == null ? List.of() : stopped.frames,
        null);
  }

  /** Converts an exception that a lower layer or the user's Java code has thrown. */
  public static Failure caught(Throwable thrown) {
    return caught(thrown, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  /** Java lets exceptions refer to each other in a cycle, so each is converted only once. */
  private static Failure caught(Throwable thrown, Set<Throwable> seen) {
    seen.add(thrown);
    Throwable next = thrown.getCause();
    Failure cause = next == null || seen.contains(next) ? null : caught(next, seen);
    List<Failure> members = new ArrayList<>();
    for (Throwable suppressed : thrown.getSuppressed()) {
      if (!seen.contains(suppressed)) {
        members.add(caught(suppressed, seen));
      }
    }
    return new Failure(
        FailureKind.of(thrown),
        Objects.requireNonNullElseGet(thrown.getMessage(), thrown::toString),
        List.of(),
        cause,
        List.copyOf(members),
        List.of(),
        null,
        null,
        thrown);
  }

  /** Returns the first of the failures, with the rest added to its {@link #others}. */
  public static Optional<Failure> join(List<Failure> failures) {
    return failures.isEmpty()
        ? Optional.empty()
        : Optional.of(failures.get(0).followedBy(failures.subList(1, failures.size())));
  }

  /** Returns this failure with more {@link #others}. */
  public Failure followedBy(List<Failure> more) {
    List<Failure> all = Stream.concat(others.stream(), more.stream()).toList();
    return new Failure(kind, message, frames, cause, members, all, python, exitStatus, original);
  }

  /** Returns this failure with {@code root} at the end of its chain of causes. */
  public Failure withRootCause(Failure root) {
    Failure next = cause == null ? root : cause.withRootCause(root);
    return new Failure(kind, message, frames, next, members, others, python, exitStatus, original);
  }

  /** Returns whether this is a skip or an expected failure, which leaves a run green. */
  public boolean isSkip() {
    return kind == FailureKind.SKIP;
  }

  /** Returns whether the failure happened in the guest, and was not found by the host. */
  public boolean isFromGuest() {
    return python != null
        || (original == null && (kind == FailureKind.CRASH || kind == FailureKind.LIMIT));
  }

  /** Returns the first line of the message. */
  public String headline() {
    return message.lines().findFirst().orElse("");
  }

  /** Returns the frames as Python prints them, or an empty string if there are none. */
  public String traceback() {
    return PythonFrame.traceback(frames);
  }

  /** Returns the name of the exception's class, as JUnit XML gives it. */
  public String typeName() {
    if (original != null) {
      return original.getClass().getSimpleName();
    }
    return kind == FailureKind.EXCEPTION && python != null ? python.types().get(0) : kind.typeName;
  }
}
