package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.ExpectedFailureOnPyodide;
import io.github.junitpyodide.PyodideSetupException;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Applies {@link ExpectedFailureOnPyodide}. */
final class ExpectedFailures {
  private ExpectedFailures() {}

  static void run(ExtensionContext context, Setup setup, Executable test) throws Throwable {
    Optional<RuntimeSelection> expected =
        Annotations.find(context, ExpectedFailureOnPyodide.class)
            .map(found -> RuntimeSelection.of(found.versions(), found.engines(), found.reason()))
            .filter(selection -> selection.includes(setup));
    if (expected.isEmpty()) {
      test.execute();
      return;
    }
    String reason = expected.get().describe("on");
    try {
      test.execute();
    } catch (PyodideSetupException | TestAbortedException e) {
      throw e;
    } catch (Exception | AssertionError e) {
      throw new TestAbortedException("Expected failure: " + reason, e);
    }
    throw new AssertionFailedError(
        "The test passed, but is expected to fail ("
            + reason
            + "). Remove or narrow its @ExpectedFailureOnPyodide.");
  }
}
