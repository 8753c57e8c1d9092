package io.github.junitpyodide.internal.formats.wheel;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wasm.SideModule;
import io.github.junitpyodide.internal.support.Graphs;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does on the host what Pyodide's loader will do, to find what would fail and in what order to
 * load.
 */
public final class Linker {
  private static final Pattern LIBRARY = Pattern.compile("\\.so(\\.\\d+)*$");
  private static final Pattern INTERPRETER_TAG =
      Pattern.compile("\\.((?:cpython|pypy|jython)-?[0-9]{2,}[^./]*)\\.so$");

  /** How a release finds the libraries that a module is linked to. */
  public enum Lookup {
    /** In fixed directories, or by its name anywhere in the same package. */
    PACKAGE,
    /** In fixed directories, in those below the module, or by its name once it has been loaded. */
    SUBDIRECTORIES,
    /** In {@code LD_LIBRARY_PATH} and the module's runtime path. */
    RPATH
  }

  private final Target target;
  private final Lookup lookup;

  /** The paths of all libraries so far, by file name. */
  private final Map<String, List<String>> installed = new HashMap<>();

  /** The libraries that the loader knows by their bare name. */
  private final Map<String, String> loaded = new HashMap<>();

  private final List<String> problems = new ArrayList<>();

  /** Starts with a guest that has no packages. */
  public Linker(Target target, Lookup lookup) {
    this.target = target;
    this.lookup = lookup;
  }

  /** What would fail so far, each with its remedy. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** Takes note of a library that is in the guest already. */
  public void assume(String path) {
    installed.computeIfAbsent(baseName(path), name -> new ArrayList<>()).add(path);
    if (lookup != Lookup.RPATH) {
      loaded.putIfAbsent(baseName(path), path);
    }
  }

  /** Adds a package, and gives its side modules by path, each after those that it needs. */
  public Map<String, SideModule> add(Installation installation) {
    Map<String, SideModule> modules = readModules(installation);
    for (String path : modules.keySet()) {
      installed.computeIfAbsent(baseName(path), name -> new ArrayList<>()).add(path);
      if (lookup == Lookup.PACKAGE) {
        loaded.putIfAbsent(baseName(path), path);
      }
    }
    Map<String, Collection<String>> needs = new HashMap<>();
    modules.forEach(
        (path, module) -> {
          List<String> own = new ArrayList<>();
          for (String name : module.needed()) {
            String found = find(name, path, directories(installation, path, module));
            if (found == null) {
              problems.add(missing(installation, path, module, name));
            } else {
              loaded.putIfAbsent(name, found);
              if (modules.containsKey(found)) {
                own.add(found);
              }
            }
          }
          needs.put(path, own);
          if (lookup == Lookup.SUBDIRECTORIES) {
            loaded.putIfAbsent(baseName(path), path);
          }
        });
    Map<String, SideModule> ordered = new LinkedHashMap<>();
    for (String path :
        Graphs.dependenciesFirst(modules.keySet(), path -> requireNonNull(needs.get(path)))) {
      ordered.put(path, requireNonNull(modules.get(path)));
    }
    return ordered;
  }

  private Map<String, SideModule> readModules(Installation installation) {
    Set<String> entries = new HashSet<>();
    for (String entry : installation.archive().names()) {
      if (entry.contains(".so") && LIBRARY.matcher(entry).find() && isLoaded(installation, entry)) {
        entries.add(entry);
      }
    }
    Map<String, SideModule> modules = new LinkedHashMap<>();
    if (entries.isEmpty()) {
      return modules;
    }
    installation
        .archive()
        .read(
            entries::contains,
            (entry, content) -> {
              String subject = entry + " in " + installation.fileName();
              try {
                SideModule module = SideModule.read(content);
                modules.put(installation.path(entry), module);
                if (module.threads()) {
                  problems.add(
                      subject
                          + " was built with threads (shared memory), which Pyodide does not have. Build it without -pthread.");
                }
              } catch (IllegalArgumentException e) {
                problems.add(
                    subject
                        + " "
                        + e.getMessage()
                        + ". Build the wheel with \"pyodide build\" from a clean directory, or leave the file out.");
              }
            });
    return modules;
  }

  /**
   * Pyodide passes over modules for other interpreters, which pure wheels may carry as an option.
   */
  private boolean isLoaded(Installation installation, String entry) {
    Matcher tag = INTERPRETER_TAG.matcher(entry);
    if (!tag.find() || tag.group(1).equals(target.extensionTag())) {
      return true;
    }
    String stem = entry.substring(0, tag.start());
    boolean hasTwin =
        Stream.of("." + target.extensionTag() + ".so", ".abi3.so", ".so", ".py")
            .anyMatch(ending -> installation.archive().names().contains(stem + ending));
    if (installation.isPlatformWheel() && !hasTwin) {
      problems.add(
          entry
              + " in "
              + installation.fileName()
              + " is named for another interpreter, so Python would never import it. Build it for "
              + target.extensionTag()
              + ".");
    }
    return false;
  }

  private List<String> directories(Installation installation, String path, SideModule module) {
    List<String> directories =
        new ArrayList<>(List.of(Target.LIBRARY_DIRECTORY, target.sitePackages()));
    if (lookup == Lookup.RPATH) {
      for (String directory : module.runtimePaths()) {
        directories.add(
            SlashPaths.normal(
                directory.startsWith("$ORIGIN")
                    ? parent(path) + directory.substring("$ORIGIN".length())
                    : directory));
      }
    } else {
      directories.add(
          0, target.sitePackages() + "/" + installation.fileName().split("-", -1)[0] + ".libs");
      directories.add(parent(path));
    }
    return directories;
  }

  private @Nullable String find(String name, String from, List<String> directories) {
    List<String> candidates = installed.getOrDefault(baseName(name), List.of());
    for (String directory : directories) {
      String path = SlashPaths.normal(name.startsWith("/") ? name : directory + "/" + name);
      if (candidates.contains(path)) {
        return path;
      }
    }
    for (String path : candidates) {
      if (lookup == Lookup.SUBDIRECTORIES && path.startsWith(parent(from) + "/")) {
        return path;
      }
    }
    return loaded.get(name);
  }

  private String missing(Installation installation, String path, SideModule module, String name) {
    String subject = baseName(path) + " in " + installation.fileName() + " needs " + name;
    String searched =
        String.join(", ", new LinkedHashSet<>(directories(installation, path, module)));
    List<String> elsewhere = installed.get(baseName(name));
    if (elsewhere == null) {
      return subject
          + ", which nothing provides (searched: "
          + searched
          + "). Put it into the wheel with \"pyodide auditwheel repair\", or depend on the package that has it.";
    }
    return subject
        + ", which is at "
        + elsewhere.get(0)
        + " where Pyodide does not look (searched: "
        + searched
        + "). "
        + (lookup == Lookup.RPATH
            ? "From 0.28 on, a module needs a runtime path to its libraries; \"pyodide auditwheel repair\" adds it."
            : "Move it to one of those directories.");
  }

  private static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static String parent(String path) {
    return path.substring(0, path.lastIndexOf('/'));
  }
}
