package com.example.patches;

import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;

/** The recipe names the package, its version and its patches, and the modules that must import. */
@RunInPyodide(recipe = "recipes/tqdm/meta.yaml")
class TqdmRecipeTest {

  @PythonTest(
      """
      import tqdm
      assert tqdm.__version__ == "4.70.2"
      assert tqdm.tqdm.monitor_interval == 0
      """)
  void isPatched() {}
}
