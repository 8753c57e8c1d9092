package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A runtime that may still be downloading. For a listed release, this library's tables answer some
 * questions without the files, so that packages can be fetched meanwhile.
 */
public final class PendingRuntime {
  private final Supplier<RuntimeDirectory> directory;
  private final Optional<String> pinnedFingerprint;

  private PendingRuntime(Supplier<RuntimeDirectory> directory, Optional<String> pinnedFingerprint) {
    this.directory = directory;
    this.pinnedFingerprint = pinnedFingerprint;
  }

  /** Wraps a runtime that is already on disk, and may be a user's own build. */
  public static PendingRuntime of(RuntimeDirectory directory) {
    return new PendingRuntime(() -> directory, Optional.empty());
  }

  /** Wraps a published release. The supplier waits until the release's files are on disk. */
  public static PendingRuntime of(Release release, Supplier<RuntimeDirectory> directory) {
    return new PendingRuntime(directory, Runtimes.pinned(release.version()));
  }

  /** Waits for the runtime's files, and returns their directory. */
  public RuntimeDirectory get() {
    return directory.get();
  }

  /** Returns the digest of the runtime's files. Waits for the files only if no digest is pinned. */
  public String fingerprint() {
    return pinnedFingerprint.orElseGet(() -> get().fingerprint());
  }

  /**
   * Returns false if the runtime's lockfile is known to have no shared library or standard module
   * of this name.
   */
  public boolean mayHaveNonPackage(String canonicalName) {
    return pinnedFingerprint.isEmpty() || NonPackages.NAMES.contains(canonicalName);
  }
}
