package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** The versions and the engine of a running interpreter. Do not implement this interface. */
@API(status = STABLE, since = "0.1")
public interface PyodideRuntime {

  /** Returns Pyodide's version, such as {@code 0.29.5}. */
  String version();

  /** Returns Python's version, such as {@code 3.13.2}. */
  String pythonVersion();

  /** Returns Emscripten's version, such as {@code 4.0.9}. */
  String emscriptenVersion();

  /**
   * Returns the ABI, such as {@code 2025_0}. Pyodide 0.25 has no ABI version, and gives {@code
   * emscripten_3_1_46}.
   */
  String abi();

  /** Returns the engine, which is never {@link Engine#AUTO}. */
  Engine engine();

  /**
   * Returns whether stack switching (JSPI) is on, so that {@code pyodide.ffi.run_sync} works. It is
   * on if both the engine and the release support it, unless {@code junit.pyodide.jspi} is {@code
   * false}.
   */
  boolean jspi();
}
