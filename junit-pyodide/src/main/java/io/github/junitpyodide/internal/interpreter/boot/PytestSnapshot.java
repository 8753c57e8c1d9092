package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A second snapshot, made from the plain one, in which pytest has been imported. It is optional: if
 * it is missing or cannot be made, a guest imports pytest itself, and any import error shows up
 * there.
 */
public final class PytestSnapshot {
  private final Boot plain;
  private final Boot withPytest;
  private final Packages packages;
  private @Nullable Future<?> making;

  /** pytest, and the packages that it imports. */
  public interface Packages {
    /** Returns a text that changes whenever the packages' files change. */
    String fingerprint();

    /** Passes each file of the packages to the sink. */
    void write(Installation.Sink sink) throws IOException;
  }

  public PytestSnapshot(Boot plain, Packages packages) {
    this.plain = plain;
    this.packages = packages;
    String key = Hashes.sha256(packages.fingerprint() + GuestPackage.SuiteFiles.HASH);
    withPytest = plain.withPytest(key.substring(0, 32));
  }

  /**
   * Returns a guest in which pytest is imported, if the snapshot is available. A missing snapshot
   * is made now if a faster engine can make it, or if this engine boots no guests ahead. Otherwise
   * {@link #makeBeside} makes it later.
   */
  public Optional<Boot.Booted> restore() {
    if (!plain.usesSnapshot()) {
      return Optional.empty();
    } else if (withPytest.slot().existing().isEmpty()
        && (!plain.launcher().bootsAhead() || plain.launcher().snapshotMaker().isPresent())) {
      make(null);
    }
    return withPytest.restoreIfSaved();
  }

  /**
   * Makes the snapshot in the background, unless it is there. A guest that imports pytest meanwhile
   * gains from it, since each of the two gets the bytecode that the other has compiled.
   */
  public synchronized void makeBeside(Connection working) {
    if (plain.usesSnapshot()) {
      making = Threads.submit(() -> make(working));
    }
  }

  /**
   * Waits for {@link #makeBeside} to finish. Otherwise a short run would end before its snapshot is
   * saved.
   */
  public synchronized void awaitMaking() {
    try {
      if (making != null) {
        making.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IllegalStateException("The snapshot with pytest was not made", e.getCause());
    }
  }

  private Optional<Path> make(@Nullable Connection beside) {
    return withPytest.slot().get(() -> plain.snapshot().flatMap(base -> extend(base, beside)));
  }

  private Optional<byte[]> extend(Path base, @Nullable Connection beside) {
    try {
      Map<String, byte[]> files = new LinkedHashMap<>(GuestPackage.SuiteFiles.CONTENTS);
      packages.write(files::put);
      return Optional.of(new SnapshotMaker(plain).withPytest(base, files, beside));
    } catch (IOException e) {
      // Ignored: the error is reported when a guest installs the same files.
      return Optional.empty();
    } catch (PyodideSetupException e) {
      plain.warn("Going on without a snapshot of pytest. ", e);
      return Optional.empty();
    }
  }
}
