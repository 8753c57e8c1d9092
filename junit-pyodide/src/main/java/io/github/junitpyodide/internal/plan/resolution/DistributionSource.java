package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.interpreter.Provenance;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.util.Map;
import java.util.Optional;

/**
 * Pyodide's distribution, which is the runtime's own lockfile. No other source has its shared
 * libraries and standard modules, so it supplies those even if the user has chosen a {@code
 * pylock.toml} or the index for ordinary packages.
 */
final class DistributionSource extends LockfileSource {
  private final Release release;
  private final PendingRuntime runtime;
  private final InstallRules rules;
  private final Sources.Primary primary;
  private final Map<String, Version> fixed;

  /** {@code fixed} has the projects that the index must not replace, and may grow later. */
  DistributionSource(
      RunInputs inputs,
      Release release,
      PendingRuntime runtime,
      InstallRules rules,
      Sources.Primary primary,
      Map<String, Version> fixed) {
    super(inputs, release, runtime, rules.indexOptions());
    this.release = release;
    this.runtime = runtime;
    this.rules = rules;
    this.primary = primary;
    this.fixed = fixed;
  }

  @Override
  Lockfile read() {
    return inputs.memos().lockfile(runtime.get().directory().resolve(RuntimeDirectory.LOCKFILE));
  }

  @Override
  Provenance provenance() {
    return new Provenance(Provenance.SourceKind.DISTRIBUTION, "Pyodide " + release.version());
  }

  @Override
  String fingerprint() {
    return runtime.fingerprint();
  }

  @Override
  public boolean lists(String key) {
    return primary == Sources.Primary.DISTRIBUTION ? super.lists(key) : hasNonPackage(key);
  }

  @Override
  public Optional<Candidate> find(String key, Need need) {
    return !isLeftToIndex(need) && maySupply(key, need) ? super.find(key, need) : Optional.empty();
  }

  private boolean maySupply(String key, Need need) {
    if (primary != Sources.Primary.PYLOCK && isNamedInPackages(need)) {
      return true;
    }
    LockEntry entry = lockfile().find(key).orElse(null);
    if (entry == null || !(need.reason() == Need.Reason.OF_ENTRY || lists(key))) {
      return false;
    }
    // The index may have the file that a URL or a hash asks for. A pylock.toml rules the index out.
    return primary == Sources.Primary.PYLOCK
        || (need.requirement().url() == null && rules.allows(need.key(), entry.sha256()));
  }

  /** Decides without the lockfile, so that the index can be asked while the runtime is fetched. */
  private boolean isLeftToIndex(Need need) {
    return primary == Sources.Primary.INDEX
        && need.reason() != Need.Reason.OF_ENTRY
        && !isNamedInPackages(need)
        && !runtime.mayHaveNonPackage(need.key());
  }

  private boolean isNamedInPackages(Need need) {
    return need.reason() == Need.Reason.LOCKED || fixed.containsKey(need.key());
  }

  private boolean hasNonPackage(String key) {
    return lockfile().find(key).filter(entry -> !entry.isPackage()).isPresent();
  }

  @Override
  String whyMissing(Need need, boolean hasWheels) {
    return isLeftToIndex(need)
        ? need + ", which the package index has not supplied."
        : super.whyMissing(need, hasWheels);
  }
}
