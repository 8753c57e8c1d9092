package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import org.jspecify.annotations.Nullable;

/** The index settings and uv for the queries of one plan. Finding them takes several processes. */
final class IndexClients {
  private final RunSpec spec;
  private final Target target;
  private final InstallRules rules;
  private @Nullable Indexes indexes;
  private @Nullable Uv uv;

  IndexClients(RunSpec spec, Target target, InstallRules rules) {
    this.spec = spec;
    this.target = target;
    this.rules = rules;
  }

  RunSpec spec() {
    return spec;
  }

  Indexes indexes() {
    if (indexes == null) {
      indexes = spec.indexes(rules.indexOptions());
    }
    return indexes;
  }

  Uv uv() throws FetchException {
    if (uv == null) {
      uv = new Uv(indexes(), target);
    }
    return uv;
  }
}
