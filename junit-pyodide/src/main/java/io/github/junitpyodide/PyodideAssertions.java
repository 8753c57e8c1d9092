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

  /** Assertions on a result. */
  public static ResultAssert assertThat(PythonResult actual) {
    return new ResultAssert(actual);
  }

  /** Assertions on an object. */
  public static PythonObjectAssert assertThat(PythonObject actual) {
    return new PythonObjectAssert(actual);
  }

  /** Assertions on an exception. */
  public static ExceptionAssert assertThat(PythonException actual) {
    return new ExceptionAssert(actual);
  }

  /** Asserts that the code throws a {@link PythonException}, and goes on with that. */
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

    /** Standard output is exactly this. */
    public ResultAssert hasStdout(String expected) {
      Assertions.assertThat(isNotNull().actual.stdout())
          .as(label(this, "stdout"))
          .isEqualTo(expected);
      return this;
    }

    /** Standard output contains all of these. */
    public ResultAssert hasStdoutContaining(String... expected) {
      Assertions.assertThat(isNotNull().actual.stdout())
          .as(label(this, "stdout"))
          .contains(expected);
      return this;
    }

    /** Standard error is exactly this. */
    public ResultAssert hasStderr(String expected) {
      Assertions.assertThat(isNotNull().actual.stderr())
          .as(label(this, "stderr"))
          .isEqualTo(expected);
      return this;
    }

    /** Standard error contains all of these. */
    public ResultAssert hasStderrContaining(String... expected) {
      Assertions.assertThat(isNotNull().actual.stderr())
          .as(label(this, "stderr"))
          .contains(expected);
      return this;
    }

    /** Both streams are empty. */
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

    /** Its {@code repr} is this. */
    public PythonObjectAssert hasRepr(String expected) {
      Assertions.assertThat(isNotNull().actual.repr()).as(label(this, "repr")).isEqualTo(expected);
      return this;
    }

    /** Its class has this name, without the module. */
    public PythonObjectAssert hasPythonType(String expected) {
      String name = isNotNull().actual.attr("__class__").attr("__qualname__").as(String.class);
      Assertions.assertThat(name).as(label(this, "type")).isEqualTo(expected);
      return this;
    }

    /** It is {@code None}. */
    public PythonObjectAssert isNone() {
      return hasPythonType("NoneType");
    }

    /** Goes on with an attribute. */
    public PythonObjectAssert attr(String name) {
      return new PythonObjectAssert(isNotNull().actual.attr(name)).as(label(this, name));
    }

    /** Goes on with the object as a Java value. */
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

    /** Its class is this one or derives from it, as with {@link PythonException#isInstance}. */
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

    /** Python's {@code str} of it is exactly this. */
    public ExceptionAssert hasPythonMessage(String expected) {
      Assertions.assertThat(isNotNull().actual.pythonMessage())
          .as(label(this, "message"))
          .isEqualTo(expected);
      return this;
    }

    /** Its traceback contains all of these. */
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
