package io.github.junitpyodide.internal.support;

/** Throws failures that are kept as values. None of them is a checked exception. */
public final class Throwables {
  private Throwables() {}

  /**
   * Throws an {@link Error}, and returns any other failure for the caller to throw. Use it as
   * {@code throw unchecked(failure)}.
   */
  public static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return (RuntimeException) failure;
  }
}
