package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Provenance;
import io.github.junitpyodide.internal.plan.release.IncompatibleWheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The user's {@code pyodide-lock.json}, any entry of which may meet any need. */
class LockfileSource implements Source {
  final RunInputs inputs;
  private final Release release;
  private final @Nullable PendingRuntime runtime;
  private final List<IndexOption> indexOptions;
  private @Nullable Lockfile lockfile;
  private @Nullable LockedFiles files;

  /** The runtime is null for a lockfile that is edited and not run. */
  LockfileSource(
      RunInputs inputs,
      Release release,
      @Nullable PendingRuntime runtime,
      List<IndexOption> indexOptions) {
    this.inputs = inputs;
    this.release = release;
    this.runtime = runtime;
    this.indexOptions = indexOptions;
  }

  Lockfile read() {
    return inputs.ownLockfile().orElseThrow();
  }

  Provenance provenance() {
    return new Provenance(Provenance.SourceKind.LOCKFILE, String.valueOf(inputs.spec().lockfile()));
  }

  /** Returns a text that changes when the entries do. */
  String fingerprint() {
    return inputs.memos().sha256(lockfile().file());
  }

  /** Returns the lockfile, which is read on first use. */
  final Lockfile lockfile() {
    if (lockfile == null) {
      lockfile = read();
    }
    return lockfile;
  }

  final LockedFiles files() {
    if (files == null) {
      files =
          new LockedFiles(inputs, lockfile(), runtime == null ? null : runtime.get(), indexOptions);
    }
    return files;
  }

  @Override
  public boolean lists(String key) {
    return lockfile().find(key).isPresent();
  }

  @Override
  public Optional<Candidate> find(String key, Need need) {
    return lockfile()
        .find(key)
        .map(entry -> new Candidate(lockfile().keyOf(key), null, entry, provenance()));
  }

  /** Returns the message for a need that no source has met. */
  String whyMissing(Need need, boolean hasWheels) {
    return "%s, which is not in %sthe lockfile %s. %s"
        .formatted(
            need,
            hasWheels ? "the wheels or in " : "",
            lockfile().file(),
            lockfile().suggest(lockfile().keyOf(need.key())));
  }

  /** Fetches and opens an entry's wheel. Returns empty if the entry is another kind of archive. */
  Optional<Wheel> open(LockEntry entry, Need need) {
    if (!entry.isWheel()) {
      return Optional.empty();
    }
    WheelName name = WheelName.parse(entry.fileName());
    if (!name.fits(release.target())) {
      throw IncompatibleWheel.error(name, release);
    }
    Wheel wheel = inputs.memos().wheel(files().get(entry, need));
    if (!wheel.fits(release.target())) {
      throw LocalWheels.misfit(wheel, release);
    }
    return Optional.of(wheel);
  }
}
