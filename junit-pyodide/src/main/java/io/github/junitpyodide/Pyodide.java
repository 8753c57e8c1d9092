package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.core.type.TypeReference;
import org.apiguardian.api.API;
import org.intellij.lang.annotations.Language;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter, as a parameter of a test, a constructor or a lifecycle method. It works in the
 * {@code __main__} of the test that is running, or of the class when none is. Calls from several
 * threads run one after another.
 *
 * <p>A Python exception is thrown as an {@code AssertionFailedError}, a {@code
 * TestAbortedException} or a {@link PythonException}. After a {@link PyodideCrashException}, the
 * next call gets a new interpreter, in which all that {@code @BeforeAll} methods did has been done
 * again.
 *
 * <p>Values are converted without loss, or are refused with an {@link IllegalArgumentException}:
 * null, booleans, integers of any size, floats, {@code BigDecimal}, strings, {@code byte[]},
 * arrays, lists, sets, maps, records, beans, enums, and the dates, times and durations of {@code
 * java.time}.
 *
 * <p>Later versions may add methods, so do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface Pyodide {

  /** How {@link #run(String, Mode)} treats its source. */
  @API(status = STABLE, since = "0.1")
  enum Mode {
    /** Statements. */
    STATEMENTS,
    /** One expression, whose value is {@link PythonResult#value}. */
    EXPRESSION,
    /** Statements; the value of each expression is printed, as at Python's prompt. */
    INTERACTIVE,
    /** Statements, with a {@link PythonResult#trace}. */
    TRACE
  }

  /** Runs statements. */
  PythonResult run(@Language("Python") String source);

  /** Runs source in a mode. */
  PythonResult run(@Language("Python") String source, Mode mode);

  /** The value of an expression; null for {@code None}. */
  <T> @Nullable T eval(@Language("Python") String expression, Class<T> type);

  /** The value of an expression, as a generic type; null for {@code None}. */
  <T> @Nullable T eval(@Language("Python") String expression, TypeReference<T> type);

  /** A handle on the value of an expression. It is released when the test ends. */
  PythonObject eval(@Language("Python") String expression);

  /** Sets a global of {@code __main__}. */
  void set(String name, @Nullable Object value);

  /**
   * Implements an interface or an abstract class with a module's functions. A method {@code toJson}
   * calls {@code toJson}, or else {@code to_json}. A method with no parameters can also read an
   * attribute. A coroutine is awaited.
   *
   * @throws IllegalArgumentException if the module lacks a name
   */
  <T> T bind(String module, Class<T> api);

  /** The guest's file system. */
  PyodideFiles files();

  /** The guest's standard streams. */
  PyodideStreams streams();

  /** The versions and the engine, as the running guest reports them. */
  PyodideRuntime runtime();
}
