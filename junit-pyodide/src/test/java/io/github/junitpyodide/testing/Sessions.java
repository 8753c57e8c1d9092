package io.github.junitpyodide.testing;

import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.support.Progress;

/** Gives a spec the session that a front end would give it. */
public final class Sessions {
  private Sessions() {}

  public static Session of(RunSpec spec) {
    return new Session(spec.configuration(), spec.workingDirectory(), new Progress());
  }

  public static RunInputs inputsOf(RunSpec spec) {
    return of(spec).inputsOf(spec);
  }
}
