package io.github.junitpyodide.internal.formats.patch;

import java.nio.file.Path;
import java.util.List;

/** A unified diff or a {@code git format-patch} file, with all of its commits. */
public final class Patch {
  private final Path file;
  private final boolean isOfRecipe;
  private final List<FileDiff> diffs;

  private Patch(Path file, boolean isOfRecipe) {
    this.file = file;
    this.isOfRecipe = isOfRecipe;
    this.diffs = PatchParser.parse(file, LosslessText.read(file, "patch", 16));
  }

  /** Reads a patch, or refuses it. */
  public static Patch read(Path file) {
    return new Patch(file, false);
  }

  /** Reads a patch that is known to be for the installed version, and may be built into it. */
  public static Patch ofRecipe(Path file) {
    return new Patch(file, true);
  }

  public Path file() {
    return file;
  }

  /** Returns whether a recipe lists this patch. */
  public boolean isOfRecipe() {
    return isOfRecipe;
  }

  List<FileDiff> diffs() {
    return diffs;
  }

  @Override
  public String toString() {
    return String.valueOf(file.getFileName());
  }
}
