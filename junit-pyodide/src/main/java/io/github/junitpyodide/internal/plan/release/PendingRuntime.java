package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A runtime that may still be on its way. The library's tables answer some questions about a listed
 * release, so that packages can be fetched meanwhile.
 */
public final class PendingRuntime {
  private final Supplier<RuntimeDirectory> directory;
  private final Optional<String> pinnedFingerprint;

  private PendingRuntime(Supplier<RuntimeDirectory> directory, Optional<String> pinnedFingerprint) {
    this.directory = directory;
    this.pinnedFingerprint = pinnedFingerprint;
  }

  /** A runtime that is at hand, and may be a user's own build. */
  public static PendingRuntime of(RuntimeDirectory directory) {
    return new PendingRuntime(() -> directory, Optional.empty());
  }

  /** A published release, for whose files the supplier waits. */
  public static PendingRuntime of(Release release, Supplier<RuntimeDirectory> directory) {
    return new PendingRuntime(directory, Runtimes.pinned(release.version()));
  }

  /** Waits for its files. */
  public RuntimeDirectory get() {
    return directory.get();
  }

  /** The digest of its files. */
  public String fingerprint() {
    return pinnedFingerprint.orElseGet(() -> get().fingerprint());
  }

  /** False if its lockfile is known to have no shared library or standard module of this name. */
  public boolean mayHaveNonPackage(String canonicalName) {
    return pinnedFingerprint.isEmpty() || NonPackages.NAMES.contains(canonicalName);
  }
}
