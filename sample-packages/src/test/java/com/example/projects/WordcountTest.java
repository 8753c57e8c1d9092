package com.example.projects;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** A project as it is: its wheel, test dependencies, test command and files. */
@RunInPyodide(project = "wordcount")
class WordcountTest {
  @TestFactory
  Stream<DynamicNode> suite(Pyodide py) {
    return PythonSuite.pytest(py);
  }
}
