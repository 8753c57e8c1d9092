package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;

/**
 * Adds a cell's name to output that lacks its display name. Surefire calls a cell by its number
 * alone, as in {@code adds()[2]}, whatever its settings.
 */
record CellLabels(String name) implements AfterEachCallback, InvocationInterceptor {

  /**
   * Prints which cell a number stands for, under Surefire. Also sets that as a system property,
   * because Surefire writes those into its XML.
   */
  void announce(ExtensionContext cell) {
    String number = cell.getUniqueId().replaceFirst("(?s).*:#(\\d+)]$", "[$1]");
    Class<?> type = cell.getRequiredTestClass();
    if (System.getProperty("surefire.test.class.path") != null) {
      System.setProperty(type.getName() + number, name);
      StoredSession.of(cell).progress().say(type.getSimpleName() + number + " is " + name);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    context.getExecutionException().ifPresent(failure -> label(context, failure));
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> java, DynamicTestInvocationContext test, ExtensionContext context)
      throws Throwable {
    try {
      java.proceed();
    } catch (Throwable e) {
      label(context, e);
      throw e;
    }
  }

  /** Adds the cell's name to a failure in Java. A failure in Python already names its runtime. */
  private void label(ExtensionContext context, Throwable failure) {
    Optional<Failure> known = ReportNotes.failureOf(context, failure);
    if (known.filter(Failure::isFromGuest).isEmpty()
        && Arrays.stream(failure.getSuppressed()).noneMatch(Label.class::isInstance)) {
      failure.addSuppressed(new Label(name));
    }
  }

  private static final class Label extends Exception {
    private static final long serialVersionUID = 1L;

    Label(String cell) {
      super("on " + cell, null, false, false);
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The class's name would be noise in a trace.
    public String toString() {
      return String.valueOf(getMessage());
    }
  }
}
