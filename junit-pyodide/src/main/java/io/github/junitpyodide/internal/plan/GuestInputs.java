package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the files and environment variables that the guest is to get. */
final class GuestInputs {
  private GuestInputs() {}

  /** Returns the copies that put each file or directory into the working directory, by its name. */
  static List<FileCopy> files(Locations locations, List<String> values) {
    Map<String, FileCopy> copies = new LinkedHashMap<>();
    for (String value : values) {
      for (Path source : locations.expand("files", value)) {
        if (source.getFileName() == null) {
          throw new PyodideSetupException(
              "files names \""
                  + value
                  + "\", the root of a file system. Name the files that the test needs.");
        }
        String name = source.getFileName().toString();
        FileCopy other = copies.putIfAbsent(name, new FileCopy(source, name));
        if (other != null && !other.source().equals(source)) {
          throw new PyodideSetupException(
              "files names both "
                  + other.source()
                  + " and "
                  + source
                  + ", which would both become \""
                  + name
                  + "\" in the guest. Name a directory above them instead.");
        }
      }
    }
    return List.copyOf(copies.values());
  }

  static Map<String, String> env(RunSpec spec) {
    String setting = Setting.ENV.nameIn(spec);
    Map<String, String> env = new LinkedHashMap<>();
    for (String value : spec.env()) {
      int equals = value.indexOf('=');
      String name = value.substring(0, Math.max(0, equals));
      if (name.isEmpty()
          || name.chars().anyMatch(Character::isWhitespace)
          || value.indexOf('\0') >= 0) {
        throw new PyodideSetupException(
            setting
                + " has the invalid value \""
                + value
                + "\". Write NAME=value, with no space in the name and no NUL character.");
      }
      String content = value.substring(equals + 1);
      String other = env.put(name, content);
      if (other != null && !other.equals(content)) {
        throw new PyodideSetupException(
            setting
                + " sets "
                + name
                + " twice, to \""
                + other
                + "\" and to \""
                + content
                + "\". Remove one of them.");
      }
    }
    return Collections.unmodifiableMap(env);
  }
}
