package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** The program that executes Pyodide's WebAssembly. */
@API(status = STABLE, since = "0.1")
public enum Engine {
  /**
   * The engine that {@code junit.pyodide.engine} names. If that key is not set, this is {@link
   * #NODE} when Node is on the {@code PATH}, and otherwise {@link #GRAALWASM}.
   */
  AUTO,

  /** GraalWasm, inside the JVM. It needs JDK 21 or newer, and nothing else installed. */
  GRAALWASM,

  /** Node.js, as a child process. */
  NODE,

  /**
   * A Web Worker in headless Chrome or Chromium. It needs Selenium on the class path, and either
   * the browser and {@code chromedriver} on this machine or a Selenium Grid.
   */
  CHROME,

  /**
   * A Web Worker in headless Firefox. It needs Selenium on the class path, and either the browser
   * and {@code geckodriver} on this machine or a Selenium Grid.
   */
  FIREFOX
}
