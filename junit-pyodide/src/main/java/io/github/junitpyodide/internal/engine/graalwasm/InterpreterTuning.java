package io.github.junitpyodide.internal.engine.graalwasm;

import io.github.junitpyodide.internal.support.Resources;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Makes HotSpot compile GraalWasm's interpreter loop better. With its callees inlined, that method
 * is too large for the compiler that collects profiles, so the optimizing compiler gets no profile.
 * A compiler directive turns the inlining off for this one method.
 */
final class InterpreterTuning {
  private InterpreterTuning() {}

  /** Adds the compiler directive. This does nothing on a JVM that does not support directives. */
  static void apply() {
    try {
      Path file = Files.createTempFile("junit-pyodide", ".json");
      try {
        Files.write(file, Resources.bytes("engine/graalwasm/compiler-directives.json"));
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {'"' + file.toString() + '"'}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | JMRuntimeException | LinkageError e) {
      // The error is ignored, because the directive only saves time.
    }
  }
}
