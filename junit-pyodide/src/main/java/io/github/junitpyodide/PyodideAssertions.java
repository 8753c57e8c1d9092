package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;
import org.assertj.core.api.AbstractAssert;
import org.assertj.core.api.AbstractObjectAssert;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.ObjectAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** AssertJ's entry points for results, objects and Python exceptions. */
@API(status = STABLE, since = "0.1")
public final class PyodideAssertions {
  private PyodideAssertions() {}

  /** Starts assertions on the result of a run. */
  public static ResultAssert assertThat(PythonResult actual) {
    return new ResultAssert(actual);
  }

  /** Starts assertions on a Python object. */
  public static PythonObjectAssert assertThat(PythonObject actual) {
    return new PythonObjectAssert(actual);
  }

  /** Starts assertions on a Python exception. */
  public static ExceptionAssert assertThat(PythonException actual) {
    return new ExceptionAssert(actual);
  }

  /**
   * Asserts that the code throws a {@link PythonException}, and returns assertions on that
   * exception.
   */
  public static ExceptionAssert assertThatPythonThrownBy(ThrowingCallable code) {
    Throwable thrown =
        Assertions.assertThatThrownBy(code).isInstanceOf(PythonException.class).actual();
    return new ExceptionAssert((PythonException) thrown);
  }

  /** Assertions on a {@link PythonResult}. */
  @API(status = STABLE, since = "0.1")
  public static final class ResultAssert extends AbstractObjectAssert<ResultAssert, PythonResult> {
    private ResultAssert(PythonResult actual) {
      super(actual, ResultAssert.class);
    }

    /** Verifies that standard output equals the given text. */
    public ResultAssert hasStdout(String expected) {
      Assertions.assertThat(isNotNull().actual.stdout())
          .as(label(this, "stdout"))
          .isEqualTo(expected);
      return this;
    }

    /** Verifies that standard output contains all the given texts. */
    public ResultAssert hasStdoutContaining(String... expected) {
      Assertions.assertThat(isNotNull().actual.stdout())
          .as(label(this, "stdout"))
          .contains(expected);
      return this;
    }

    /** Verifies that standard error equals the given text. */
    public ResultAssert hasStderr(String expected) {
      Assertions.assertThat(isNotNull().actual.stderr())
          .as(label(this, "stderr"))
          .isEqualTo(expected);
      return this;
    }

    /** Verifies that standard error contains all the given texts. */
    public ResultAssert hasStderrContaining(String... expected) {
      Assertions.assertThat(isNotNull().actual.stderr())
          .as(label(this, "stderr"))
          .contains(expected);
      return this;
    }

    /** Verifies that standard output and standard error are both empty. */
    public ResultAssert hasNoOutput() {
      return hasStdout("").hasStderr("");
    }
  }

  /** Assertions on a {@link PythonObject}. */
  @API(status = STABLE, since = "0.1")
  public static final class PythonObjectAssert
      extends AbstractObjectAssert<PythonObjectAssert, PythonObject> {
    private PythonObjectAssert(PythonObject actual) {
      super(actual, PythonObjectAssert.class);
    }

    /** Verifies that the object's {@code repr} equals the given text. */
    public PythonObjectAssert hasRepr(String expected) {
      Assertions.assertThat(isNotNull().actual.repr()).as(label(this, "repr")).isEqualTo(expected);
      return this;
    }

    /** Verifies that the object's class has the given name, which is written without the module. */
    public PythonObjectAssert hasPythonType(String expected) {
      String name = isNotNull().actual.attr("__class__").attr("__qualname__").as(String.class);
      Assertions.assertThat(name).as(label(this, "type")).isEqualTo(expected);
      return this;
    }

    /** Verifies that the object is {@code None}. */
    public PythonObjectAssert isNone() {
      return hasPythonType("NoneType");
    }

    /** Returns assertions on an attribute of the object. */
    public PythonObjectAssert attr(String name) {
      return new PythonObjectAssert(isNotNull().actual.attr(name)).as(label(this, name));
    }

    /** Converts the object to a Java value, and returns assertions on that value. */
    public <T> ObjectAssert<T> asValue(Class<T> type) {
      return new ObjectAssert<>(isNotNull().actual.as(type)).as(label(this, "value"));
    }
  }

  /** Assertions on a {@link PythonException}. */
  @API(status = STABLE, since = "0.1")
  public static final class ExceptionAssert
      extends AbstractThrowableAssert<ExceptionAssert, PythonException> {
    private ExceptionAssert(PythonException actual) {
      super(actual, ExceptionAssert.class);
    }

    /**
     * Verifies that the exception's class is the named class or derives from it, as {@link
     * PythonException#isInstance} decides.
     */
    public ExceptionAssert hasPythonType(String expected) {
      if (!isNotNull().actual.isInstance(expected)) {
        throw failureWithActualExpected(
            actual.pythonType(),
            expected,
            "Expecting Python to raise %s, but got:%n%s",
            expected,
            actual.traceback());
      }
      return this;
    }

    /** Verifies that Python's {@code str} of the exception equals the given text. */
    public ExceptionAssert hasPythonMessage(String expected) {
      Assertions.assertThat(isNotNull().actual.pythonMessage())
          .as(label(this, "message"))
          .isEqualTo(expected);
      return this;
    }

    /** Verifies that the exception's traceback contains all the given texts. */
    public ExceptionAssert hasTracebackContaining(String... expected) {
      Assertions.assertThat(isNotNull().actual.traceback())
          .as(label(this, "traceback"))
          .contains(expected);
      return this;
    }
  }

  private static String label(AbstractAssert<?, ?> owner, String part) {
    return owner.descriptionText().isEmpty() ? part : owner.descriptionText() + ": " + part;
  }
}
