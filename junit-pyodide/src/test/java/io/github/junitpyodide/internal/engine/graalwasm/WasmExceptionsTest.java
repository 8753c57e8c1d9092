package io.github.junitpyodide.internal.engine.graalwasm;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.wasm.lowering.ExceptionLowering;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real C++ and C exception handling gives the same outcomes whether it is lowered or not. */
@NeedsPyodide
class WasmExceptionsTest {
  static final String CATCHES =
      """
      import tiny_throws
      # Each digit is a destructor or handler, in the order in which they ran.
      assert [tiny_throws.caught(kind) for kind in range(4)] == [12, 1235, 1236, 1238]
      assert tiny_throws.jump() == 43
      """;

  @RunInPyodide(wheels = Kit.THROWING_WHEELS)
  static class Throwing {
    @PythonTest(CATCHES)
    void catchesAcrossModules() {}

    @PythonTest(
        """
        import tiny_throws
        assert tiny_throws.call(lambda: tiny_throws.caught(1)) == 1235
        assert tiny_throws.trace() == 12354
        """)
    void nestsBelowPython() {}

    @PythonTest(
        """
        import tiny_throws
        from pyodide.code import run_js
        import pyodide_js
        passes = run_js(\"""(module, path) => {
          globalThis.toThrow = new RangeError("mine");
          try {
            module.LDSO.loadedLibsByName[path].exports.tiny_throws_from_script();
          } catch (error) {
            return error === toThrow;
          }
        }\""")
        assert passes(pyodide_js._module, tiny_throws.__file__)
        assert tiny_throws.trace() == 4
        """)
    void passesAJavaScriptException() {}

    @PythonTest(
        """
        import _ctypes, shutil, tiny_throws
        from pathlib import Path
        shutil.copy(Path(tiny_throws.__file__).parent / "tiny_throws.libs/libtinythrower.so", "/tmp/new.so")
        assert _ctypes.dlsym(_ctypes.dlopen("/tmp/new.so"), "_Z17tinythrower_throwiRx")
        assert b"junit-pyodide" not in Path("/tmp/new.so").read_bytes()
        """)
    void opensALibraryThatTheTestWrote() {}

    @PythonTest("import tiny_throws; tiny_throws.uncaught()")
    void uncaught() {}

    @PythonTest("import tiny_throws; tiny_throws.inside_try(0)")
    void traps() {}

    @PythonTest("import tiny_throws; tiny_throws.inside_try(1)")
    void miscalls() {}

    @PythonTest("import tiny_throws; tiny_throws.inside_try(2)")
    void recurses() {}

    @PythonTest("import tiny_throws; tiny_throws.inside_try(3)")
    @CpuLimit(value = 1, unit = TimeUnit.SECONDS)
    void spins() {}
  }

  @RunInPyodide(wheels = Kit.THROWING_WHEELS)
  static class Looping {
    @PythonTest(
        """
        import tiny_throws
        def loop():
            while True: pass
        tiny_throws.call(loop)
        """)
    @CpuLimit(value = 2, unit = TimeUnit.SECONDS)
    void loops() {}
  }

  /** PyO3 turns its own exception from Python back into a panic, and catches that at its border. */
  @RunInPyodide(requirements = "jiter==0.21.0")
  static class Panicking {
    @PythonTest(
        """
        import jiter, sys, types
        def convert(text):
            raise error("mine")
        sys.modules["decimal"] = types.SimpleNamespace(Decimal=type("D", (), {"__new__": lambda _, text: convert(text)}))
        def parse():
            try:
                jiter.from_json(b'[{"a": 1.5}]', float_mode="decimal")
            except BaseException as raised:
                return raised
        error = KeyError
        assert type(parse()) is ValueError
        [error] = [each for each in BaseException.__subclasses__() if each.__name__ == "PanicException"]
        panic = parse()
        assert type(panic) is error and str(panic) == "mine"
        assert jiter.from_json(b"[1]") == [1]
        """)
    void panics() {}
  }

  @OnEachEngine
  void aPanicOfRustUnwindsToPython(Engine engine) {
    Kit.run(Panicking.class, engine, "dependencies=index").assertAllPassed(1);
  }

  private static Outcomes run(Engine engine) {
    return Kit.run(Throwing.class, engine);
  }

  @OnEachEngine
  void exceptionsAndJumpsFindTheirHandlers(Engine engine) {
    for (String test :
        List.of(
            "catchesAcrossModules",
            "nestsBelowPython",
            "passesAJavaScriptException",
            "opensALibraryThatTheTestWrote")) {
      run(engine).assertPassed(test);
    }
  }

  @OnEachEngine
  void anUncaughtExceptionIsACrashThatNamesItsType(Engine engine) {
    assertThat(run(engine).failure("uncaught", PyodideCrashException.class))
        .hasMessageContaining("Failure");
  }

  @OnEachEngine
  void catchAllCatchesNoTrap(Engine engine) {
    assertThat(run(engine).failure("traps", PyodideCrashException.class))
        .hasMessageContainingAll("unreachable", "tiny_throws_trap", "tiny_throws_guarded")
        .hasMessageNotContaining(ExceptionLowering.PREFIX);
    assertThat(run(engine).failure("miscalls", PyodideCrashException.class))
        .hasMessageFindingMatch("signature mismatch|types differ|type mismatch");
    assertThat(run(engine).failure("recurses", PyodideCrashException.class))
        .hasMessageContaining("stack overflow");
  }

  @OnEachEngine
  void catchAllStopsNoLimit(Engine engine) {
    assertThat(run(engine).failure("spins", PyodideLimitException.class))
        .hasMessageContaining("killed");
    assertThat(
            Kit.run(Looping.class, engine, "grace=60s")
                .failure("loops", PyodideLimitException.class))
        .hasMessageNotContaining("killed");
  }

  @RunInPyodide(wheels = "target/tail-calls")
  static class TailCalls {
    @PythonTest("pass")
    void loads() {}
  }

  @Test
  @Tag("graalwasm")
  void anInstructionThatTheEngineLacksIsASetupError() throws IOException {
    // This is a side module whose one function is "return_call 0".
    String module =
        "0061736d01000000000f0864796c696e6b2e30010400000000010401600000030201000a0601040012000b";
    new TestWheel("jumps", "1", "cp314-cp314-pyemscripten_2026_0_wasm32")
        .file("tail.so", HexFormat.of().parseHex(module))
        .in(Files.createDirectories(Path.of("target", "tail-calls")));
    assertThat(
            Kit.run(TailCalls.class, Engine.GRAALWASM)
                .failure("loads", PyodideSetupException.class))
        .hasMessageContainingAll("tail.so", "tail calls", "GraalWasm");
  }
}
