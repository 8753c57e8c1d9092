package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.support.Excerpts;
import java.util.List;

/**
 * A requirement that a file declares.
 *
 * @param hashes the hashes that the package's file may have, such as {@code sha256:0a1b...}; empty
 *     to allow any
 */
public record Dependency(Requirement requirement, List<String> hashes, Position position) {

  static Dependency parse(String text, List<String> hashes, Position position) {
    try {
      return new Dependency(Requirement.parse(text), hashes, position);
    } catch (IllegalArgumentException e) {
      throw position.error(
          "\"%s\" is not a valid requirement: %s. Write one such as \"attrs\" or \"attrs>=23\"."
              .formatted(Excerpts.cut(text, 200), e.getMessage()));
    }
  }
}
