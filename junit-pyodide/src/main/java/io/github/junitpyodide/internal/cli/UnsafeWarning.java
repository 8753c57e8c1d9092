package io.github.junitpyodide.internal.cli;

import java.lang.reflect.Field;

/**
 * From JDK 24 on, the JVM warns once that Graal uses {@code sun.misc.Unsafe}, which nobody who runs
 * the command line can change. Only an option of {@code java} turns that off, and a jar's manifest
 * cannot give one.
 */
final class UnsafeWarning {
  private UnsafeWarning() {}

  /** Marks the warning as given. This is for a JVM of our own, not for a user's tests. */
  static void suppress() {
    try {
      Field warned = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
      warned.setAccessible(true);
      warned.setBoolean(null, true);
    } catch (ReflectiveOperationException | RuntimeException e) {
      // An older JDK has no such warning, and a newer one may insist on it.
    }
  }
}
