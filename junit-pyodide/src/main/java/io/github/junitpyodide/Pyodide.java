package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.core.type.TypeReference;
import org.apiguardian.api.API;
import org.intellij.lang.annotations.Language;
import org.jspecify.annotations.Nullable;

/**
 * The Python interpreter, which is injected as a parameter of a test, a constructor or a lifecycle
 * method. Calls run in the {@code __main__} of the running test, or in that of the class if no test
 * is running. Calls from several threads run one after another.
 *
 * <p>A Python exception is thrown as an {@code AssertionFailedError}, a {@code
 * TestAbortedException} or a {@link PythonException}. After a {@link PyodideCrashException}, the
 * next call gets a new interpreter, in which everything that {@code @BeforeAll} methods did in
 * Python has been repeated.
 *
 * <p>Values are converted without loss, or are refused with an {@link IllegalArgumentException}.
 * The supported values are null, booleans, integers of any size, floats, {@code BigDecimal},
 * strings, {@code byte[]}, arrays, lists, sets, maps, records, beans, enums, and the dates, times
 * and durations of {@code java.time}.
 *
 * <p>Later versions may add methods, so do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface Pyodide {

  /** How {@link #run(String, Mode)} treats its source. */
  @API(status = STABLE, since = "0.1")
  enum Mode {
    /** Runs the source as statements. */
    STATEMENTS,
    /** Evaluates the source as one expression, whose value is {@link PythonResult#value}. */
    EXPRESSION,
    /** Runs statements, and prints the value of each expression as Python's prompt does. */
    INTERACTIVE,
    /** Runs statements, and records the lines that ran in {@link PythonResult#trace}. */
    TRACE
  }

  /** Runs Python statements, and returns their output. */
  PythonResult run(@Language("Python") String source);

  /** Runs Python source in the given mode. */
  PythonResult run(@Language("Python") String source, Mode mode);

  /**
   * Evaluates an expression and converts its value to the given class. Returns null for {@code
   * None}.
   */
  <T> @Nullable T eval(@Language("Python") String expression, Class<T> type);

  /**
   * Evaluates an expression and converts its value to a generic type. Returns null for {@code
   * None}.
   */
  <T> @Nullable T eval(@Language("Python") String expression, TypeReference<T> type);

  /**
   * Evaluates an expression and returns a handle on its value. The handle is released when the test
   * ends.
   */
  PythonObject eval(@Language("Python") String expression);

  /** Sets a global of {@code __main__}. */
  void set(String name, @Nullable Object value);

  /**
   * Implements an interface or an abstract class with a module's functions. A method {@code toJson}
   * calls {@code toJson}, or {@code to_json} if the module has no {@code toJson}. A method with no
   * parameters can also read an attribute. If a function returns a coroutine, the coroutine is
   * awaited.
   *
   * @throws IllegalArgumentException if the module has no member for one of the abstract methods
   */
  <T> T bind(String module, Class<T> api);

  /** Returns the guest's file system. */
  PyodideFiles files();

  /** Returns the guest's standard streams. */
  PyodideStreams streams();

  /** Returns the versions and the engine, as the running guest reports them. */
  PyodideRuntime runtime();
}
