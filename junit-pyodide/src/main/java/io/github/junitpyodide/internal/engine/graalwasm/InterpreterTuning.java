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
 * Helps HotSpot with GraalWasm's interpreter loop. With its callees inlined, that method is too
 * large for the compiler that collects profiles, so the optimizing compiler has to do without one.
 * A compiler directive turns that inlining off, for this one method.
 */
final class InterpreterTuning {
  private InterpreterTuning() {}

  /** Does nothing on a JVM that takes no directives. */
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
      // It only saves time.
    }
  }
}
