package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The table {@code [dependency-groups]} (PEP 735). Only the groups that are used are checked. */
public final class DependencyGroups {
  private static final String INCLUDE = "include-group";
  private static final int MAX_DEPTH = 100;

  private final TomlValue table;
  private final Map<String, String> keysByName = new LinkedHashMap<>();

  DependencyGroups(TomlValue table) {
    this.table = table;
    for (String key : table.keys()) {
      String other = keysByName.put(ProjectNames.canonical(key), key);
      if (other != null) {
        throw table
            .get(key)
            .position()
            .error(
                "the dependency groups \"%s\" and \"%s\" have the same normalized name. Rename one."
                    .formatted(other, key));
      }
    }
  }

  /** Returns the names of the groups, as the file spells them. */
  public List<String> names() {
    return List.copyOf(keysByName.values());
  }

  public boolean has(String name) {
    return keysByName.containsKey(ProjectNames.canonical(name));
  }

  /**
   * Returns the requirements of a group and of those that it includes, in order.
   *
   * @param namedBy the setting that names the group, for the error if there is no such group
   */
  public List<Dependency> resolve(String name, String namedBy) {
    List<Dependency> found = new ArrayList<>();
    collect(name, namedBy, new ArrayList<>(), new HashSet<>(), found);
    return found;
  }

  private void collect(
      String name, String namedBy, List<String> open, Set<String> done, List<Dependency> found) {
    String key = keysByName.get(ProjectNames.canonical(name));
    if (key == null) {
      throw unknown(name, namedBy);
    }
    if (open.contains(key)) {
      throw new PyodideSetupException(
          "%s makes a cycle of dependency groups: %s -> %s. Remove one of these includes."
              .formatted(
                  namedBy, String.join(" -> ", open.subList(open.indexOf(key), open.size())), key));
    }
    if (open.size() > MAX_DEPTH) {
      throw new PyodideSetupException(
          "%s nests dependency groups deeper than the limit of %d. Flatten them."
              .formatted(namedBy, MAX_DEPTH));
    }
    if (!done.add(key)) {
      return;
    }
    open.add(key);
    for (TomlValue item : table.get(key).elements()) {
      if (!item.isTable()) {
        found.add(Dependency.parse(item.string(), List.of(), item.position()));
      } else if (item.keys().equals(List.of(INCLUDE))) {
        collect(item.get(INCLUDE).string(), item.position() + ": " + INCLUDE, open, done, found);
      } else {
        throw item.mustBe("a requirement, or {" + INCLUDE + " = \"name\"}");
      }
    }
    open.remove(open.size() - 1);
  }

  private PyodideSetupException unknown(String name, String namedBy) {
    Path file = table.position().file();
    String problem = "%s names the dependency group \"%s\", but ".formatted(namedBy, name);
    if (keysByName.isEmpty()) {
      return new PyodideSetupException(
          problem
              + file
              + (Files.exists(file) ? " has no dependency groups." : " does not exist."));
    }
    return new PyodideSetupException(
        problem
            + "%s has no such group. Its groups, from line %d: %s."
                .formatted(file, table.position().line(), String.join(", ", names())));
  }
}
