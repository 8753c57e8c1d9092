package io.github.junitpyodide.internal.interpreter;

import java.util.List;
import java.util.Set;

/** Plans the packages that a test asks for while it runs. */
public interface PackageSource {
  /** Returns whether {@link #plan} can find a package. */
  boolean has(String name);

  /** Returns whether the user has chosen other sources than a release's distribution. */
  boolean isUsersOwn();

  /** Returns the packages that have these top-level modules. Unknown modules are skipped. */
  List<String> providersOf(List<String> modules);

  /** Returns the run's packages and the named ones, each after what it depends on. */
  List<PlannedPackage> plan(Set<String> names);
}
