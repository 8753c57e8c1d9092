package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.run.report.Rerun;
import io.github.junitpyodide.internal.run.suite.TestSelection;
import org.junit.platform.engine.support.descriptor.MethodSource;

/** The build tool that runs the tests, with its syntax for running one test again. */
enum BuildTool {
  MAVEN("mvn test -Dtest=", "#"),
  GRADLE("gradle test --tests ", ".");

  private final String selectingCommand;
  private final String beforeMethod;

  BuildTool(String selectingCommand, String beforeMethod) {
    this.selectingCommand = selectingCommand;
    this.beforeMethod = beforeMethod;
  }

  /** Returns the build tool of this JVM. An IDE or a console launcher counts as Maven. */
  static BuildTool current() {
    return System.getProperty("org.gradle.test.worker") != null ? GRADLE : MAVEN;
  }

  Rerun rerun(MethodSource method) {
    return new Rerun(selectingCommand + Rerun.PLACEHOLDER, selector(method));
  }

  /** Returns the command that reruns one test of the suite that a factory method returns. */
  Rerun rerun(MethodSource factory, String id) {
    String key = " -D" + Configuration.PREFIX + TestSelection.KEY + "=";
    return new Rerun(
        selectingCommand + Rerun.quote(selector(factory)) + key + Rerun.PLACEHOLDER, id);
  }

  private String selector(MethodSource method) {
    return method.getClassName() + beforeMethod + method.getMethodName();
  }
}
