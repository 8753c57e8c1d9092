package io.github.junitpyodide.internal.support;

import java.util.ArrayList;
import java.util.List;

/** Throws failures that are kept as values. None of them is a checked exception. */
public final class Throwables {
  private Throwables() {}

  /** For use as {@code throw unchecked(failure)}. */
  public static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return (RuntimeException) failure;
  }

  /** Runs all of the steps, and throws the first failure, with the others suppressed. */
  public static void runAll(List<Runnable> steps) {
    List<Throwable> failures = new ArrayList<>();
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (RuntimeException | AssertionError e) {
        failures.add(e);
      }
    }
    throwFirst(failures);
  }

  /** Throws the first failure, if there is one, with the others suppressed. */
  public static void throwFirst(List<Throwable> failures) {
    if (!failures.isEmpty()) {
      failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
      throw unchecked(failures.get(0));
    }
  }
}
