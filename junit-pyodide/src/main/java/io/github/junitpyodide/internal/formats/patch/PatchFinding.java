package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.support.Excerpts;
import java.util.ArrayList;
import java.util.List;

/**
 * What a patch does to the installed packages.
 *
 * @param details the hunks that moved or do not fit
 * @param rebuild its files that have no effect until the package is built again
 * @param buildInputs its files that only the build reads, and that are left out
 * @param notShipped its other files that wheels do not ship
 * @param changesFiles whether it has hunks for installed files that are not yet applied to them
 */
public record PatchFinding(
    Patch patch,
    PatchStatus status,
    List<String> details,
    List<String> rebuild,
    List<String> buildInputs,
    List<String> notShipped,
    boolean changesFiles) {
  private static final int FILES_SHOWN = 10;

  /** A patch's state, in the words that users see. */
  public enum PatchStatus {
    APPLIES("applies"),
    OFFSET("applies with an offset"),
    PARTLY("applies in part"),
    UPSTREAM("already upstream"),
    CONFLICTS("conflicts"),
    REBUILD("needs a rebuild"),
    NOT_SHIPPED("changes nothing that the wheel ships");

    private final String words;

    PatchStatus(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** Returns the patch's name and status, and indented lines that explain it. */
  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(details);
    if (!rebuild.isEmpty()) {
      lines.add("Takes effect only in a build: " + Excerpts.list(rebuild, FILES_SHOWN));
    }
    if (!buildInputs.isEmpty()) {
      lines.add(
          "Left out, since only the build reads them: " + Excerpts.list(buildInputs, FILES_SHOWN));
      lines.add(
          "So what the build makes from them is unpatched, and patched code that relies on it may fail. Build the wheel with the patch to test all of it.");
    }
    if (!notShipped.isEmpty()) {
      lines.add("Skipped, since the wheel does not ship them: " + String.join(", ", notShipped));
    }
    StringBuilder text = new StringBuilder(patch + ": " + status);
    text.append(status == PatchStatus.UPSTREAM && !patch.isOfRecipe() ? ", drop it" : "");
    lines.forEach(line -> text.append("\n  ").append(line.replace("\n", "\n  ")));
    return text.toString();
  }
}
