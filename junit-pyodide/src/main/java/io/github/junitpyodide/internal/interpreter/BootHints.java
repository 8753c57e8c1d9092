package io.github.junitpyodide.internal.interpreter;

/**
 * What a caller knows of how an interpreter will be used. It saves time, and changes no result.
 *
 * @param runsOnlyPytest whether the interpreter will run pytest and nothing else, so that it can
 *     start with {@link GuestSetup#pytest} already imported
 * @param isOnlyOne whether no other interpreter is expected, so that no spare needs to boot
 */
public record BootHints(boolean runsOnlyPytest, boolean isOnlyOne) {
  public static final BootHints NONE = new BootHints(false, false);

  /** Returns the hints for a guest that follows another, or runs beside it. */
  BootHints ofFurtherGuest() {
    return new BootHints(runsOnlyPytest, false);
  }
}
