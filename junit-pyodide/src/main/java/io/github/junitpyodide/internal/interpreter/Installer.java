package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.boot.GuestPackage;
import io.github.junitpyodide.internal.interpreter.boot.SetupRequests;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.failure.Hints;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.Request.LoadLibraries;
import io.github.junitpyodide.internal.interpreter.protocol.Request.PreferWheels;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.LoadedLibraries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts packages and files into a booted guest. */
final class Installer {
  /** The directory that {@code pyodide_plugin.py} puts at the end of the path. */
  private static final String FALLBACK_PACKAGES = "/junit-pyodide/site-packages/";

  private final Connection connection;
  private final UnpackedAhead unpacked;
  private final Map<String, List<String>> unresolved = new LinkedHashMap<>();

  private final Set<String> supplied = new HashSet<>();
  private boolean hasSuiteModules;

  Installer(Connection connection, UnpackedAhead unpacked) {
    this.unpacked = unpacked;
    this.connection = connection;
  }

  /** Returns, by library, the symbols that nothing provided when it was loaded. */
  Map<String, List<String>> unresolved() {
    return unresolved;
  }

  /** Installs the modules for suites and these tools, each of them once. */
  void supply(List<PlannedPackage> tools) {
    if (!hasSuiteModules) {
      hasSuiteModules = true;
      GuestPackage.writeSuiteModules(connection);
    }
    install(tools.stream().filter(tool -> supplied.add(tool.name())).toList(), List.of());
  }

  /** Like {@link #supply} for pure tools, but into a directory that Python searches last. */
  void supplyAsFallback(List<PlannedPackage> tools) {
    supply(List.of());
    FileBatches files = batches(List.of());
    try {
      for (PlannedPackage tool : tools) {
        tool.install(
            (path, content) ->
                files.add(path.replaceFirst(".*?/site-packages/", FALLBACK_PACKAGES), content));
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    files.flush();
  }

  private FileBatches batches(List<String> packages) {
    return new FileBatches(
        packages,
        call ->
            SetupRequests.ask(
                connection,
                call.request(),
                call.blobs(),
                "The packages and files cannot be written into the guest"));
  }

  private static PyodideSetupException unreadable(IOException e) {
    return new PyodideSetupException(
        "A package or file cannot be read (" + e + "). Check that it is there and readable.", e);
  }

  void install(List<PlannedPackage> packages, List<FileCopy> copies) {
    FileBatches files = batches(packages.stream().map(PlannedPackage::name).toList());
    try {
      for (PlannedPackage each : packages) {
        unpacked.install(each, files::add);
      }
      for (FileCopy copy : copies) {
        files.addCopy(copy.source(), copy.target());
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    files.flush();
    List<PlannedPackage> compiled =
        packages.stream().filter(each -> !each.libraries().isEmpty()).toList();
    for (int i = 0; i < compiled.size(); i++) {
      link(compiled.get(i), i == compiled.size() - 1);
    }
  }

  /** Has the modules of these installed packages win over any other of the same name. */
  void prefer(List<PlannedPackage> packages) {
    if (packages.isEmpty()) {
      return;
    }
    List<String> projects = new ArrayList<>();
    List<String> files = new ArrayList<>();
    List<String> patched = new ArrayList<>();
    for (PlannedPackage each : packages) {
      projects.add(ProjectNames.canonical(each.name()));
      files.addAll(each.installation().paths());
      patched.addAll(each.installation().patchedPaths());
    }
    files.addAll(patched);
    files.removeIf(
        path -> !path.endsWith(".py") && !path.endsWith(".pyc") && !path.endsWith(".so"));
    SetupRequests.ask(
        connection,
        new PreferWheels(projects, files, patched),
        List.of(),
        "The imports of the wheels under test cannot be set up");
  }

  private void link(PlannedPackage installed, boolean last) {
    Map<String, List<String>> imports = new LinkedHashMap<>();
    for (PlannedPackage.Library library : installed.libraries()) {
      imports.put(library.path(), library.imports());
    }
    Request request =
        new LoadLibraries(installed.fileName(), installed.sharedLibrary(), imports, last);
    String failure = installed.fileName() + " cannot be loaded";
    LoadedLibraries loaded =
        SetupRequests.ask(connection, request, List.of(), failure).result(LoadedLibraries.class);
    unresolved.putAll(loaded.unresolved());
    if (loaded.failure() != null) {
      StringBuilder symbols = new StringBuilder();
      // Up to 0.27, the symbols of all packages are checked with the last one.
      (last ? unresolved : loaded.unresolved())
          .forEach(
              (library, names) -> symbols.append("\n  ").append(Hints.unresolved(library, names)));
      throw new PyodideSetupException(
          failure
              + ": "
              + loaded.failure().strip()
              + symbols
              + "\n  Rebuild it for this release, or add the package that provides what it needs.");
    }
  }
}
