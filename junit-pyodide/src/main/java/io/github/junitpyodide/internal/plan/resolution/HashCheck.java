package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.formats.project.Dependency;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Enforces the hashes of requirements files. */
final class HashCheck {
  private HashCheck() {}

  /**
   * Checks the file of a package that has hashes. As in pip, what it depends on needs hashes too.
   *
   * @param exempt the wheels under test, which change with every build
   */
  static void check(
      DependencyResolver.Choice choice,
      Path file,
      InstallRules rules,
      Set<String> exempt,
      FileMemos memos) {
    Dependency pinned = requireNonNull(rules.hashed().get(choice.key));
    Set<String> actual =
        pinned.hashes().stream()
            .map(hash -> hash.substring(0, hash.indexOf(':')))
            .distinct()
            .map(algorithm -> algorithm + ":" + digest(algorithm, file, memos))
            .collect(Collectors.toCollection(TreeSet::new));
    if (Collections.disjoint(actual, pinned.hashes())) {
      throw pinned
          .position()
          .error(
              "%s has none of the hashes listed for it. Its own is %s. If you trust that file, add its hash."
                  .formatted(file.getFileName(), String.join(", ", actual)));
    }
    List<String> unpinned =
        choice.depends.stream()
            .filter(name -> !rules.hashed().containsKey(name) && !exempt.contains(name))
            .toList();
    if (choice.candidate.wheel() != null
        && pinned.requirement().url() == null
        && !unpinned.isEmpty()) {
      throw pinned
          .position()
          .error(
              "%s needs %s. Where hashes are checked, every dependency must be listed with == and a --hash."
                  .formatted(choice.candidate, String.join(", ", unpinned)));
    }
  }

  private static String digest(String algorithm, Path file, FileMemos memos) {
    if (algorithm.equals("sha256")) {
      return memos.sha256(file);
    }
    try {
      return Hashes.digest(file, MessageDigest.getInstance(algorithm.replace("sha", "SHA-")));
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new PyodideSetupException(file + " cannot be hashed (" + e + ").", e);
    }
  }
}
