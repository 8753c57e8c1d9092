package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.boot.SetupRequests;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.MountTree;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunFramework;
import io.github.junitpyodide.internal.interpreter.protocol.TreeEntry;
import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.interpreter.tree.ArgumentPaths;
import io.github.junitpyodide.internal.interpreter.tree.HostTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a directory of the host the working directory of a guest. */
final class GuestTree {
  private final Connection connection;
  private final HostTree tree;

  GuestTree(Connection connection, Path directory, CopiedFiles origins) {
    this.connection = connection;
    try {
      tree = new HostTree(directory.toRealPath(), origins::add);
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The directory %s cannot be read (%s). If its name is not ASCII, set LANG=C.UTF-8."
              .formatted(directory, e),
          e);
    }
    origins.setWorkingDirectory(workingDirectory());
    connection.serve(tree);
  }

  String workingDirectory() {
    return tree.guestPath(tree.root());
  }

  /**
   * Mounts the tree, and the sources of the copies at their own paths.
   *
   * @return the copies that still have to be made, because their sources are not at their target
   *     paths in the tree
   */
  List<FileCopy> mount(List<FileCopy> copies) {
    List<TreeEntry> entries = new ArrayList<>();
    tree.show(tree.root()).ifPresent(entries::add);
    copies.forEach(copy -> tree.show(copy.source()).ifPresent(entries::add));
    mount(entries, workingDirectory());
    return copies.stream().filter(copy -> !holds(copy)).toList();
  }

  private boolean holds(FileCopy copy) {
    try {
      return Files.isSameFile(copy.source(), tree.root().resolve(copy.target()));
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Returns the request with the host's paths in its arguments replaced by the guest's. Paths
   * outside the tree are mounted first.
   */
  RunFramework translate(RunFramework suite) {
    ArgumentPaths paths = ArgumentPaths.of(tree, suite.arguments());
    if (!paths.mounts().isEmpty()) {
      mount(paths.mounts(), null);
    }
    return new RunFramework(suite.runner(), paths.arguments(), suite.ofProject(), suite.terminal());
  }

  private void mount(List<TreeEntry> entries, @Nullable String workingDirectory) {
    SetupRequests.ask(
        connection,
        new MountTree(entries, workingDirectory),
        List.of(),
        "The files of " + tree.root() + " cannot be shown to the guest");
  }
}
