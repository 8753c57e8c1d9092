package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** The versions and the engine of a running interpreter. Do not implement this interface. */
@API(status = STABLE, since = "0.1")
public interface PyodideRuntime {

  /** Pyodide's version, such as {@code 0.29.5}. */
  String version();

  /** Python's version, such as {@code 3.13.2}. */
  String pythonVersion();

  /** Emscripten's version, such as {@code 4.0.9}. */
  String emscriptenVersion();

  /**
   * The ABI, such as {@code 2025_0}. Pyodide 0.25 has none, and gives {@code emscripten_3_1_46}.
   */
  String abi();

  /** The engine; never {@link Engine#AUTO}. */
  Engine engine();

  /**
   * Whether stack switching (JSPI) is on, so that {@code pyodide.ffi.run_sync} works. It is where
   * the engine and the release have it, unless {@code junit.pyodide.jspi} is {@code false}.
   */
  boolean jspi();
}
