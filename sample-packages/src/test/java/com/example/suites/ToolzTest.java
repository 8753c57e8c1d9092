package com.example.suites;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** A package's own tests, unchanged. ToolzTest-known-failures.txt lists what cannot pass. */
@RunInPyodide(requirements = "toolz==1.2.0")
class ToolzTest {
  @TestFactory
  Stream<DynamicNode> upstream(Pyodide py) {
    return PythonSuite.pytest(py, "--pyargs", "toolz");
  }
}
