package io.github.junitpyodide.internal.formats.patch;

import java.util.List;

/**
 * What one commit does to one file. The paths are as the patch has them, without git's {@code a/}
 * and {@code b/}. They differ in a rename, a copy, and a plain diff of two files.
 *
 * @param isText false for a binary file or a link, whose content a patch does not give as lines
 */
record FileDiff(Operation kind, String from, String to, List<Hunk> hunks, boolean isText) {

  enum Operation {
    CHANGE,
    CREATE,
    DELETE,
    RENAME,
    COPY
  }

  FileDiff at(Operation newKind, String newFrom, String newTo) {
    return new FileDiff(newKind, newFrom, newTo, hunks, isText);
  }
}
