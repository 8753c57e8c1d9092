package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.Crashes;
import io.github.junitpyodide.internal.support.Fields;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts packages and files into a booted guest. */
final class Installer {
  private final Connection connection;
  private final Map<String, List<String>> unresolved = new LinkedHashMap<>();

  private final Set<String> supplied = new HashSet<>();

  Installer(Connection connection) {
    this.connection = connection;
  }

  /** By library, the symbols that nothing provided when it was loaded. */
  Map<String, List<String>> unresolved() {
    return unresolved;
  }

  /** Installs the modules for suites and these tools, each of them once. */
  void supply(List<PlannedPackage> tools) {
    if (supplied.add(GuestPackage.ROOT)) {
      Boot.ask(
          connection,
          GuestPackage.writeSuiteModules(),
          "The modules for suites cannot be written into the guest");
    }
    install(tools.stream().filter(tool -> supplied.add(tool.name())).toList(), List.of());
  }

  void install(List<PlannedPackage> packages, List<Plan.Copy> copies) {
    List<String> names = packages.stream().map(PlannedPackage::name).toList();
    FileBatches files =
        new FileBatches(
            call ->
                Boot.ask(
                    connection,
                    call.with("packages", names),
                    "The packages and files cannot be written into the guest"));
    try {
      for (PlannedPackage each : packages) {
        each.install(files::add);
      }
      for (Plan.Copy copy : copies) {
        files.addCopy(copy.source(), copy.target());
      }
    } catch (IOException e) {
      throw new PyodideSetupException(
          "A package or file cannot be read (" + e + "). Check that it is there and readable.", e);
    }
    files.flush();
    packages.stream().filter(each -> !each.libraries().isEmpty()).forEach(this::link);
  }

  private void link(PlannedPackage installed) {
    Call call =
        new Call("link")
            .with("fileName", installed.fileName())
            .with("sharedLibrary", installed.sharedLibrary())
            .with(
                "libraries",
                installed.libraries().stream()
                    .map(library -> Map.of("path", library.path(), "imports", library.imports()))
                    .toList());
    String failure = installed.fileName() + " cannot be loaded";
    Fields reply = Boot.ask(connection, call, failure).fields();
    StringBuilder symbols = new StringBuilder();
    for (Fields library : reply.objects("unresolved")) {
      unresolved.put(library.text("path"), library.texts("symbols"));
      symbols
          .append("\n  ")
          .append(Crashes.unresolved(library.text("path"), library.texts("symbols")));
    }
    if (reply.has("failure")) {
      throw new PyodideSetupException(
          failure
              + ": "
              + reply.text("failure").strip()
              + symbols
              + "\n  Rebuild it for this release, or add the package that provides what it needs.");
    }
  }
}
