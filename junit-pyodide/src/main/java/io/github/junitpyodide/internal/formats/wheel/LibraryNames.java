package io.github.junitpyodide.internal.formats.wheel;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells by their names which files of a package Pyodide loads as shared libraries. */
final class LibraryNames {
  private static final Pattern ENDING = Pattern.compile("\\.so(.\\d+)*$");

  /** PyPy's real tags, such as {@code pypy310-pp73}, do not match, so Pyodide loads those files. */
  private static final Pattern INTERPRETER_TAG = Pattern.compile("(cpython|pypy|jython)-\\d\\d");

  private LibraryNames() {}

  static boolean isLoaded(String entry, Target target) {
    return tag(entry).filter(tag -> !isOfAnotherInterpreter(tag, target)).isPresent();
  }

  /**
   * Returns an entry's path without its suffixes, if the entry is an extension module of another
   * interpreter.
   */
  static Optional<String> moduleOfAnotherInterpreter(String entry, Target target) {
    return tag(entry)
        .filter(tag -> isOfAnotherInterpreter(tag, target))
        .map(tag -> entry.substring(0, entry.lastIndexOf("." + tag + ".so")));
  }

  private static boolean isOfAnotherInterpreter(String tag, Target target) {
    return !tag.equals(target.extensionTag()) && INTERPRETER_TAG.matcher(tag).lookingAt();
  }

  /**
   * Returns the suffix before {@code .so}, or "" if there is none. The result is empty if the file
   * is no library.
   */
  private static Optional<String> tag(String entry) {
    if (!entry.contains(".so") || !ENDING.matcher(SlashPaths.name(entry)).find()) {
      return Optional.empty();
    }
    List<String> parts = List.of(SlashPaths.name(entry).replaceFirst("^\\.+", "").split("\\.", -1));
    List<String> suffixes = parts.subList(1, parts.size());
    int so = suffixes.indexOf("so");
    return so < 0 ? Optional.empty() : Optional.of(so == 0 ? "" : suffixes.get(so - 1));
  }
}
