package io.github.junitpyodide.internal.plan.patching;

/**
 * The cause of a set-up error when one patch cannot be left out, for example because another patch
 * depends on it.
 */
public final class InseparablePatchException extends Exception {
  private static final long serialVersionUID = 1;

  /** The reason is a clause about the patch, such as "it needs a rebuild". */
  InseparablePatchException(String reason) {
    super(reason, null, false, false);
  }
}
