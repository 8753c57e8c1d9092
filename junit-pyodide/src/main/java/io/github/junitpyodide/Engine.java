package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** What executes Pyodide's WebAssembly. */
@API(status = STABLE, since = "0.1")
public enum Engine {
  /**
   * The engine that {@code junit.pyodide.engine} names; without it, {@link #NODE} when Node is on
   * the {@code PATH}, else {@link #GRAALWASM}.
   */
  AUTO,

  /** GraalWasm, inside the JVM. It needs JDK 21 or newer, and nothing else installed. */
  GRAALWASM,

  /** Node.js, as a child process. */
  NODE,

  /** Reserved for Chrome. Choosing it is a {@link PyodideSetupException} in this version. */
  CHROME,

  /** Reserved for Firefox. Choosing it is a {@link PyodideSetupException} in this version. */
  FIREFOX
}
