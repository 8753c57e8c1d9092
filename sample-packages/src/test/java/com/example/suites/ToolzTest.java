package com.example.suites;

import io.github.junitpyodide.DisabledOnPyodide;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** A package's own tests, unchanged. ToolzTest-known-failures.txt lists what cannot pass. */
@RunInPyodide(requirements = "toolz==1.2.0")
@DisabledOnPyodide(
    engines = Engine.GRAALWASM,
    reason = "193 tests under pytest take minutes there.")
class ToolzTest {
  @TestFactory
  Stream<DynamicNode> upstream(Pyodide py) {
    return PythonSuite.pytest(py, "--pyargs", "toolz");
  }
}
