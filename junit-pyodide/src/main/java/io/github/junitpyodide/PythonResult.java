package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * The output and value of {@link Pyodide#run}. Of very long output, the first and last four million
 * characters are kept, with a mark between them. Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PythonResult {

  /** Standard output. */
  String stdout();

  /** Standard error. */
  String stderr();

  /** Output and input in order, with neighbours of one kind joined. */
  List<OutputPart> parts();

  /** The expression's value, in {@link Pyodide.Mode#EXPRESSION}. */
  Optional<PythonObject> value();

  /** The last 10,000 lines that ran, in {@link Pyodide.Mode#TRACE}; else empty. */
  List<Step> trace();

  /**
   * A line that ran.
   *
   * @param line its number in the Python source, from 1
   * @param changes the variables that it changed, each with its new {@code repr}, shortened
   */
  @API(status = STABLE, since = "0.1")
  record Step(int line, String source, Map<String, String> changes) {}
}
