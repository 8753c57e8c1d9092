package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;

/**
 * A version and an engine that a matrix names.
 *
 * @param version as the user wrote it: a selector of releases, or a directory. An empty string
 *     keeps the spec's version.
 * @param engine the engine, or {@link Engine#AUTO} to keep the spec's engine
 */
public record MatrixEntry(String version, Engine engine) {
  /** Stands for a run with no matrix. */
  public static final MatrixEntry NONE = new MatrixEntry("", Engine.AUTO);

  RunSpec applyTo(RunSpec spec) {
    RunSpecBuilder builder = spec.toBuilder();
    if (!version.isEmpty()) {
      builder.runtime(version);
    }
    if (engine != Engine.AUTO) {
      builder.engine(engine);
    }
    return builder.orConfiguredRuntime().build();
  }
}
