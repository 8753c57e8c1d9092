package com.example.patches;

import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RegressionFor;
import io.github.junitpyodide.RunInPyodide;

/** A release from the package index, with a patch that it needs in Pyodide. */
@RunInPyodide(requirements = "tqdm==4.70.2", patches = "recipes/tqdm/patches")
class TqdmPatchTest {

  @RegressionFor("0001-no-monitor-thread.patch")
  @PythonTest(
      """
      import io, warnings
      from tqdm import TqdmMonitorWarning, tqdm

      warnings.simplefilter("error", TqdmMonitorWarning)
      assert list(tqdm(range(3), file=io.StringIO())) == [0, 1, 2]
      """)
  void startsNoThread() {}
}
