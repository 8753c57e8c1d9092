package io.github.junitpyodide.internal.interpreter;

import java.util.List;
import java.util.Set;

/** Plans the packages that a test asks for while it runs. */
public interface PackageSource {
  /** Whether {@link #plan} can find a package. */
  boolean has(String name);

  /** Whether the user has said where packages come from, in place of a release's distribution. */
  boolean isUsersOwn();

  /** The names of the packages that have these top-level modules. Unknown modules are skipped. */
  List<String> providersOf(List<String> modules);

  /** The run's packages and these, each after what it depends on. */
  List<PlannedPackage> plan(Set<String> names);
}
