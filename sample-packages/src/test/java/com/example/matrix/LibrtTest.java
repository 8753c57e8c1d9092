package com.example.matrix;

import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The published wheels of a C extension, with one lockfile for each ABI. */
@PyodideMatrix(versions = {"0.29", "314"})
@RunInPyodide(lockfile = "lockfiles/{abi}.json", packages = "librt")
class LibrtTest {

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000})
  @Python(
      """
      import base64, random, librt.base64
      data = random.Random(size).randbytes(size)
      assert librt.base64.b64encode(data) == base64.b64encode(data)
      assert librt.base64.b64decode(base64.b64encode(data)) == data
      """)
  void agreesWithTheStandardLibrary(int size) {}

  @PythonTest(
      """
      import sysconfig, librt.base64
      assert librt.base64.__file__.endswith(sysconfig.get_config_var("EXT_SUFFIX"))
      """)
  void isBuiltForThisPython() {}
}
