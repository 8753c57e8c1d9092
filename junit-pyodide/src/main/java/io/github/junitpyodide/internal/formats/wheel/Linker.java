package io.github.junitpyodide.internal.formats.wheel;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wasm.SideModule;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Follows on the host the steps of a release's {@code loadPackage}, to say before Python starts
 * what would fail, and why. The guest still loads with the release's own code.
 */
public final class Linker {
  private final Target target;
  private final PackageLoader loader;
  private final LibrarySearch search;

  /** The names and paths under which Emscripten has registered a library. */
  private final Set<String> loaded = new HashSet<>();

  private final List<Runnable> postponed = new ArrayList<>();
  private final Set<String> problems = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> misnamed = new LinkedHashSet<>();

  /** Starts with a guest that has no packages. */
  public Linker(Target target, PackageLoader loader) {
    this.target = target;
    this.loader = loader;
    search = new LibrarySearch(target, loader);
  }

  /** Returns the problems that make {@code loadPackage} fail, each with its remedy. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  /**
   * Returns the defects that {@code loadPackage} accepts, although a part of the package will be
   * missing.
   */
  public List<String> warnings() {
    return Stream.concat(warnings.stream(), misnamed.stream()).toList();
  }

  /** Returns those warnings that are about an extension module that can never be imported. */
  public List<String> misnamedModules() {
    return List.copyOf(misnamed);
  }

  /**
   * Records a package that the guest has already, and reports nothing on it. The package is read
   * only if a later package has libraries.
   */
  public void assume(Installation installation, boolean sharedLibrary) {
    postponed.add(
        () -> new Load(installation, new HashSet<>(), new HashSet<>()).loadAll(sharedLibrary));
  }

  /**
   * Adds a package, and returns its libraries by path. They are in the archive's order, which
   * decides what each one finds and which symbols it sees.
   *
   * @param sharedLibrary whether its lockfile entry has {@code shared_library: true}
   */
  public Map<String, SideModule> add(Installation installation, boolean sharedLibrary) {
    warnings.addAll(installation.warnings());
    checkMetadata(installation);
    boolean hasLibraries = false;
    for (String entry : installation.archive().names()) {
      hasLibraries |= LibraryNames.isLoaded(entry, target);
      LibraryNames.moduleOfAnotherInterpreter(entry, target)
          .ifPresent(module -> checkImportable(installation, entry, module));
    }
    Map<String, SideModule> modules = new LinkedHashMap<>();
    if (!hasLibraries) {
      assume(installation, sharedLibrary);
      return modules;
    }
    postponed.forEach(Runnable::run);
    postponed.clear();
    for (LibraryFile file : new Load(installation, problems, warnings).loadAll(sharedLibrary)) {
      modules.put(file.path(), file.module());
    }
    return modules;
  }

  private void checkMetadata(Installation installation) {
    Set<String> directories = installation.distInfoDirectories();
    if (directories.size() > 1) {
      boolean refused = loader == PackageLoader.SINCE_0_25;
      (refused ? problems : warnings)
          .add(
              "%s has several .dist-info directories (%s), %s. Build it with its own only."
                  .formatted(
                      installation.fileName(),
                      String.join(", ", directories),
                      refused
                          ? "which Pyodide's loadPackage refuses"
                          : "so Pyodide's loadPackage fails on some runs"));
    }
  }

  /**
   * Warns of a module that is named for another interpreter and has no importable twin. A pure
   * wheel is exempt, since it may carry such modules as an option.
   */
  private void checkImportable(Installation installation, String entry, String module) {
    boolean hasTwin =
        Stream.of("." + target.extensionTag() + ".so", ".abi3.so", ".so", ".py")
            .anyMatch(ending -> installation.archive().names().contains(module + ending));
    if (installation.isPlatformWheel() && !hasTwin) {
      misnamed.add(
          "%s in %s is named for another interpreter, so Python would never import it. Build it for %s."
              .formatted(entry, installation.fileName(), target.extensionTag()));
    }
  }

  /** A library, and those of its needs that have not been followed yet. */
  private record PendingLibrary(LibraryFile file, Iterator<String> needs) {
    PendingLibrary(LibraryFile file) {
      this(file, file.module().needed().iterator());
    }
  }

  /** The loading of one package. */
  private final class Load {
    private final Installation installation;
    private final Set<String> failures;
    private final Set<String> tolerated;

    Load(Installation installation, Set<String> failures, Set<String> tolerated) {
      this.installation = installation;
      this.failures = failures;
      this.tolerated = tolerated;
    }

    List<LibraryFile> loadAll(boolean sharedLibrary) {
      List<LibraryFile> files = search.add(installation);
      Set<String> needed = new HashSet<>();
      files.forEach(file -> needed.addAll(file.module().needed()));
      Predicate<LibraryFile> global =
          file ->
              loader == PackageLoader.SINCE_0_25 && (sharedLibrary || needed.contains(file.name()));
      // Finding the global libraries reads each file, outside the code that tolerates foreign ones.
      boolean toleratesForeign =
          loader == PackageLoader.SINCE_0_27
              || (loader == PackageLoader.SINCE_0_25 && sharedLibrary);
      for (LibraryFile file :
          files.stream().sorted(Comparator.comparing(global.negate()::test)).toList()) {
        if (installation.entryAt(file.path()) == null) {
          failures.add(file.description() + " is not unpacked, but is loaded. Rename it.");
        } else if (load(file, toleratesForeign)
            && (loader == PackageLoader.SINCE_0_27 || global.test(file))) {
          loaded.add(file.name());
        }
      }
      return files;
    }

    /**
     * Loads a file after the libraries that it needs, depth first. Returns false if the loader
     * gives up on the file.
     */
    private boolean load(LibraryFile root, boolean toleratesForeign) {
      Deque<PendingLibrary> stack = new ArrayDeque<>();
      if (loaded.add(root.path())) {
        if (!checkLoadable(root, toleratesForeign)) {
          return false;
        }
        stack.push(new PendingLibrary(root));
      }
      while (!stack.isEmpty()) {
        PendingLibrary user = stack.element();
        if (!user.needs().hasNext()) {
          stack.pop();
          continue;
        }
        String name = user.needs().next();
        if (loaded.contains(name)) {
          continue;
        }
        List<String> directories = search.directories(installation, root, user.file());
        Optional<LibraryFile> found = search.find(name, directories, root);
        if (found.isEmpty()) {
          failures.add(describeMissing(user.file(), name, directories));
        } else if (loaded.add(loader == PackageLoader.SINCE_0_28 ? found.get().path() : name)) {
          if (!checkLoadable(found.get(), toleratesForeign)) {
            return false;
          }
          stack.push(new PendingLibrary(found.get()));
        }
      }
      return true;
    }

    private boolean checkLoadable(LibraryFile file, boolean toleratesForeign) {
      if (toleratesForeign && file.foreign()) {
        tolerated.add(
            file.description()
                + " is not WebAssembly. This release's loadPackage skips it with a warning, and most others fail on it. Leave the file out of the wheel.");
      } else if (file.defect() != null) {
        failures.add(file.description() + " " + file.defect());
      }
      return file.defect() == null;
    }

    private String describeMissing(LibraryFile user, String name, List<String> directories) {
      String subject = user.description() + " needs " + name;
      String searched = String.join(", ", directories);
      Optional<String> elsewhere = search.pathsEndingIn(SlashPaths.name(name)).findFirst();
      if (elsewhere.isEmpty()) {
        return subject
            + ", which nothing provides (searched: "
            + searched
            + "). Put it into the wheel with \"pyodide auditwheel repair\", or depend on the package that has it.";
      }
      return subject
          + ", which is at "
          + elsewhere.get()
          + " where Pyodide does not look (searched: "
          + searched
          + "). "
          + (loader == PackageLoader.SINCE_0_28
              ? "From 0.28 on, a module needs a runtime path to its libraries; \"pyodide auditwheel repair\" adds it."
              : "Move it to one of those directories.");
    }
  }
}
