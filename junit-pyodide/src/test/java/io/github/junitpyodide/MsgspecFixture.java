package io.github.junitpyodide;

@RunInPyodide(requirements = "msgspec==0.23.0")
class MsgspecFixture {
  @PythonTest(
      """
      import msgspec
      assert msgspec.json.decode(b'{"a": [1, 2]}') == {"a": [1, 3]}
      """)
  void decodes() {}
}
