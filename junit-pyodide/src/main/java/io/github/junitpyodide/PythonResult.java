package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * The output and value of {@link Pyodide#run}. If the output is very long, only its first and last
 * four million characters are kept, with a mark between them. Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PythonResult {

  /** Returns the run's standard output. */
  String stdout();

  /** Returns the run's standard error. */
  String stderr();

  /** Returns the output and input in order. Adjacent parts of the same output stream are joined. */
  List<OutputPart> parts();

  /**
   * Returns the expression's value in {@link Pyodide.Mode#EXPRESSION}. In other modes, the result
   * is empty.
   */
  Optional<PythonObject> value();

  /**
   * Returns the last 10,000 lines that ran in {@link Pyodide.Mode#TRACE}. In other modes, the list
   * is empty.
   */
  List<Step> trace();

  /**
   * A line that ran.
   *
   * @param line the line's number in the Python source, counted from 1
   * @param changes the variables that the line changed, each with a shortened {@code repr} of its
   *     new value
   */
  @API(status = STABLE, since = "0.1")
  record Step(int line, String source, Map<String, String> changes) {}
}
