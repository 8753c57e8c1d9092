package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.support.Progress;
import java.util.Optional;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * Prints a hint for mistakes on which JUnit fails before it calls the extension. JUnit's launcher
 * finds it as a service, so it must load on releases that the extension does not run on.
 */
public final class MistakeHints implements TestExecutionListener {
  private final Progress progress = new Progress();

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    result.getThrowable().flatMap(failure -> remedy(test, failure)).ifPresent(progress::sayOnce);
  }

  private static Optional<String> remedy(TestIdentifier test, Throwable failure) {
    if (!test.isTest() && isJunitTooOld()) {
      return Optional.of(
          "This library needs JUnit Jupiter 5.13 or newer, and the tests run on an older one. Raise the version of junit-jupiter, or of junit-bom.");
    }
    String message = String.valueOf(failure.getMessage());
    return message.startsWith("No ParameterResolver registered for parameter [")
            && message.split("]", 2)[0].contains(Pyodide.class.getName() + " ")
        ? Optional.of("To get a Pyodide as a parameter, add @RunInPyodide to the test's class.")
        : Optional.empty();
  }

  private static boolean isJunitTooOld() {
    try {
      Class.forName("org.junit.jupiter.api.ClassTemplate");
      return false;
    } catch (ClassNotFoundException e) {
      return true;
    }
  }
}
