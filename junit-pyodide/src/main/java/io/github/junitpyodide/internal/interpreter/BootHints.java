package io.github.junitpyodide.internal.interpreter;

import org.jspecify.annotations.Nullable;

/**
 * What a caller knows of an interpreter's future. It saves time, and changes no result.
 *
 * @param pytest the requirement of pytest, if the interpreter will run its sessions and nothing
 *     else
 * @param isOnlyOne whether no other interpreter is expected, so that none need boot ahead
 */
public record BootHints(@Nullable String pytest, boolean isOnlyOne) {
  public static final BootHints NONE = new BootHints(null, false);

  /** The hints for a guest that follows another, or runs beside it. */
  BootHints ofFurtherGuest() {
    return new BootHints(pytest, false);
  }
}
