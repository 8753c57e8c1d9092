package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.MakeSnapshot;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.BinaryContent;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the snapshots of a boot, in guests that serve nothing else. */
record SnapshotMaker(Boot boot) {
  /** Makes the snapshot of Pyodide with the guest's own package. */
  byte[] plain() {
    return onFastestEngine(
        maker -> {
          try (Progress.Activity booting =
              boot.resources()
                  .progress()
                  .start("First boot of " + maker.name() + "; later ones start from a snapshot")) {
            return ParallelCompilation.during(maker, () -> make(maker, null, Map.of(), null));
          }
        });
  }

  /**
   * Makes the snapshot of a guest that has restored the plain one and imported pytest from these
   * files.
   *
   * @param beside a running guest whose process, and so whose compiled code, the new guest shares
   */
  byte[] withPytest(Path plain, Map<String, byte[]> files, @Nullable Connection beside) {
    return onFastestEngine(maker -> make(maker, plain, files, isOwn(maker) ? beside : null));
  }

  /**
   * Does the work on a faster engine if there is one. A failure on that engine is only a warning,
   * since the user has not chosen that engine.
   */
  private byte[] onFastestEngine(Function<Boot, byte[]> work) {
    Optional<Launcher> faster = boot.launcher().snapshotMaker();
    if (faster.isPresent()) {
      try {
        return work.apply(
            new Boot(
                boot.resources(), faster.get(), boot.runtime(), boot.env(), 0, true, false, ""));
      } catch (PyodideSetupException e) {
        boot.warn(boot.launcher().description() + " makes its own snapshot. ", e);
      }
    }
    return work.apply(boot);
  }

  private boolean isOwn(Boot maker) {
    return maker.launcher().kind() == boot.launcher().kind();
  }

  private byte[] make(
      Boot maker, @Nullable Path base, Map<String, byte[]> files, @Nullable Connection beside) {
    List<String> paths = new ArrayList<>(GuestPackage.PATHS);
    paths.addAll(files.keySet());
    List<byte[]> contents = new ArrayList<>(GuestPackage.CONTENTS);
    contents.addAll(files.values());
    Connection connection = maker.connect(beside);
    try {
      String exposed = base == null ? null : connection.guest().expose(base);
      MakeSnapshot request = new MakeSnapshot(maker.setup(paths), !isOwn(maker), exposed);
      return SetupRequests.ask(connection, request, contents, maker.name() + " made no snapshot")
          .result(BinaryContent.class)
          .bytes();
    } finally {
      connection.kill();
    }
  }
}
