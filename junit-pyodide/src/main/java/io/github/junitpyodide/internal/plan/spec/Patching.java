package io.github.junitpyodide.internal.plan.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The patches that a user asked for, as they wrote them.
 *
 * @param leftOut the patch to do without, for a regression test's other run
 * @param wheelsWithout wheels built without that patch, which replace those of their projects
 */
public record Patching(
    List<String> patches,
    @Nullable String recipe,
    @Nullable String leftOut,
    List<String> wheelsWithout) {

  /** No patch and no recipe. */
  public static final Patching NONE = new Patching(List.of(), null, null, List.of());

  public boolean isEmpty() {
    return patches.isEmpty() && recipe == null && leftOut == null;
  }
}
