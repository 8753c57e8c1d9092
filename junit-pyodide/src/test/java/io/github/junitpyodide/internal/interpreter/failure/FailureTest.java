package io.github.junitpyodide.internal.interpreter.failure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.failure.Failure.RaisedException;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opentest4j.AssertionFailedError;

class FailureTest {
  private static final StackTraceElement ELEMENT = new StackTraceElement("a", "f", "a.py", 3);
  private static final List<PythonFrame> FRAMES =
      List.of(new PythonFrame(ELEMENT, "/home/a.py", "f", "g()", false, "a.py"));

  private static Failure raised(String type, @Nullable Failure cause, Failure... members) {
    boolean isAssertion = type.equals("AssertionError");
    ComparedValues compared = isAssertion ? new ComparedValues("1", "2") : null;
    return new Failure(
        isAssertion ? FailureKind.ASSERTION : FailureKind.EXCEPTION,
        type + ": bad\n  a.py:3",
        FRAMES,
        cause,
        List.of(members),
        List.of(),
        new RaisedException(List.of(type, "Exception"), "bad", "the traceback", compared),
        null,
        null);
  }

  @Test
  void aPythonExceptionKeepsItsTypeAndStartsWithPythonsFrames() {
    Failure failure = raised("KeyError", null);
    PythonException thrown = (PythonException) FailureExceptions.of(failure);
    assertThat(List.of(thrown.pythonType(), thrown.pythonMessage(), thrown.traceback()))
        .containsExactly("KeyError", "bad", "the traceback");
    assertThat(thrown.getStackTrace())
        .startsWith(ELEMENT)
        .anyMatch(frame -> frame.getClassName().startsWith("org.junit."))
        .noneMatch(frame -> frame.getClassName().startsWith("io.github.junitpyodide.internal."));
    assertThat(failure.typeName()).isEqualTo("KeyError");
    assertThat(failure.headline()).isEqualTo("KeyError: bad");
  }

  @Test
  void anAssertionHasBothValuesForADiff() {
    AssertionFailedError thrown =
        (AssertionFailedError) FailureExceptions.of(raised("AssertionError", null));
    assertThat(thrown.getExpected().getValue()).isEqualTo("1");
    assertThat(thrown.getActual().getValue()).isEqualTo("2");
  }

  @Test
  void onlyWhatLeftPythonHasJavaFrames() {
    Failure group =
        raised("ExceptionGroup", raised("OSError", null), raised("ValueError", null))
            .followedBy(List.of(raised("TypeError", null)));
    Throwable thrown = FailureExceptions.of(Failure.of(FailureKind.SKIP, "expected", group));
    Throwable outer = thrown.getCause();
    assertThat(outer.getStackTrace()).hasSizeGreaterThan(1);
    assertThat(outer.getCause().getStackTrace()).containsExactly(ELEMENT);
    assertThat(outer.getSuppressed())
        .extracting(each -> ((PythonException) each).pythonType())
        .containsExactly("ValueError", "TypeError");
    assertThat(outer.getSuppressed()[0].getStackTrace()).containsExactly(ELEMENT);
    assertThat(outer.getSuppressed()[1].getStackTrace()).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"EXCEPTION", "INTERRUPT"})
  void theXmlNamesTheClassThatJUnitWouldGet(FailureKind kind) {
    Failure failure = Failure.of(kind, "why", Failure.of(FailureKind.OTHER, "before"));
    Throwable thrown = FailureExceptions.of(failure);
    assertThat(thrown).hasMessage("why").hasRootCauseMessage("before");
    assertThat(thrown.getClass().getSimpleName()).isEqualTo(failure.typeName());
  }

  @Test
  void aCrashKeepsItsExitStatus() {
    Failure exit = Failure.stopped(FailureKind.CRASH, "exited", FRAMES, 3);
    assertThat(((PyodideCrashException) FailureExceptions.of(exit)).exitStatus()).hasValue(3);
    assertThat(exit.isFromGuest()).isTrue();
  }

  @Test
  void anInterruptSaysWherePythonWas() {
    Failure interrupt = Failure.interrupt(Failure.stopped(FailureKind.LIMIT, "stop", FRAMES, null));
    assertThat(interrupt.traceback())
        .isEqualTo(
            "Traceback (most recent call last):\n  File \"/home/a.py\", line 3, in f\n    g()\n");
    assertThat(Failure.interrupt(null).traceback()).isEmpty();
  }

  @Test
  void aCaughtExceptionIsThrownAgainAsItWas() {
    IOException cause = new IOException();
    PyodideSetupException setup = new PyodideSetupException("no wheel", cause);
    setup.addSuppressed(new IllegalStateException("also"));
    Failure failure = Failure.caught(setup);
    assertThat(failure.kind()).isEqualTo(FailureKind.SETUP);
    assertThat(failure.cause())
        .extracting(Failure::message, Failure::typeName)
        .containsExactly("java.io.IOException", "IOException");
    assertThat(FailureExceptions.of(failure.followedBy(List.of(raised("KeyError", null)))))
        .isSameAs(setup)
        .satisfies(thrown -> assertThat(thrown.getSuppressed()).hasSize(2));
    assertThat(Failure.caught(new PyodideLimitException("of Java")).isFromGuest()).isFalse();
  }

  @Test
  void aCycleOfCausesEnds() {
    Exception first = new Exception("first");
    first.initCause(new Exception("second", first));
    assertThat(Failure.caught(first).cause())
        .extracting(Failure::message, Failure::cause)
        .containsExactly("second", null);
  }

  @Test
  void aHandlersExceptionBecomesTheRootCause() {
    RuntimeException handler = new RuntimeException("of the handler");
    Failure failure = raised("OSError", raised("KeyError", null));
    assertThat(FailureExceptions.of(failure.withRootCause(Failure.caught(handler))))
        .rootCause()
        .isSameAs(handler);
    assertThat(FailureExceptions.of(failure).getCause()).hasNoCause();
  }

  @Test
  void joinedFailuresFollowTheFirst() {
    Failure second = Failure.of(FailureKind.OTHER, "second");
    Failure third = Failure.of(FailureKind.OTHER, "third");
    Failure first = raised("KeyError", null).followedBy(List.of(second));
    assertThat(Failure.join(List.of(first, third)).orElseThrow().others())
        .containsExactly(second, third);
    assertThat(Failure.join(List.of())).isEmpty();
  }
}
