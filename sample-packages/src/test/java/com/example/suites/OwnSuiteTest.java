package com.example.suites;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Tests from a directory of the project, on its wheel. */
@RunInPyodide(wheels = "../src-test-wheels/target/wheels/tiny_ext-*.whl")
class OwnSuiteTest {
  @TestFactory
  Stream<DynamicNode> unit(Pyodide py) {
    py.files().copyIn(Path.of("src/test/python"), "tests");
    return PythonSuite.unittest(py, "tests");
  }
}
