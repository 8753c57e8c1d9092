package io.github.junitpyodide.internal.formats.patch;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a file of a repository is for, as far as its path tells. */
enum FileRole {
  /** Tests, documentation and the like, which wheels seldom ship. */
  ACCESSORY,
  /** Source of compiled code. */
  COMPILED,
  /** A file that configures the build. */
  BUILD,
  /** A script that runs in the build and writes a module, as a cffi script does. */
  BUILD_SCRIPT,
  PYTHON,
  DATA;

  private static final Set<String> ACCESSORY_DIRECTORIES =
      Set.of(
          ".github",
          "bench",
          "benchmark",
          "benchmarks",
          "changelog",
          "changelog.d",
          "changes",
          "ci",
          "doc",
          "docs",
          "documentation",
          "example",
          "examples",
          "news",
          "newsfragments",
          "scripts",
          "test",
          "testing",
          "tests",
          "tools");
  private static final Pattern ACCESSORY_NAME =
      Pattern.compile(
          "test_.*\\.py|.*_test\\.py|(tests?|conftest|noxfile)\\.py|tox\\.ini|\\..*|.*\\.(md|rst)|(readme|change(s|log)|news|history|authors|licen[sc]e)(\\.txt)?");
  private static final Pattern COMPILED_NAME =
      Pattern.compile(
          ".*\\.([ch](pp|xx|\\+\\+)?|cc|hh|inl|inc|pyx|pxd|pxi|pyf|f|f77|f90|f95|for|rs|go|zig|s|asm|i|cu)(\\.(in|src|tp))?");
  private static final Pattern BUILD_NAME =
      Pattern.compile(
          "setup.*\\.(py|cfg)|pyproject\\.toml|manifest\\.in|meson[._].*|cmakelists\\.txt|.*\\.(cmake|mk|am|ac|m4)|makefile.*|configure|cargo\\.(toml|lock)");
  private static final Pattern BUILD_SCRIPT_NAME = Pattern.compile("(.*_)?build(_.*)?\\.py");

  static boolean isAccessoryDirectory(String name) {
    return ACCESSORY_DIRECTORIES.contains(name.toLowerCase(Locale.ROOT));
  }

  static FileRole of(List<String> path) {
    return path.subList(0, path.size() - 1).stream().anyMatch(FileRole::isAccessoryDirectory)
        ? ACCESSORY
        : ofName(path.get(path.size() - 1));
  }

  static FileRole ofName(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT);
    if (COMPILED_NAME.matcher(name).matches()) {
      return COMPILED;
    } else if (ACCESSORY_NAME.matcher(name).matches()) {
      return ACCESSORY;
    } else if (BUILD_NAME.matcher(name).matches()) {
      return BUILD;
    } else if (BUILD_SCRIPT_NAME.matcher(name).matches()) {
      return BUILD_SCRIPT;
    }
    return name.endsWith(".py") ? PYTHON : DATA;
  }
}
