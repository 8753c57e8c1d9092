package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.internal.interpreter.failure.SettingNames;

/** A setting that planning names in its messages, as each front end spells it. */
public enum Setting {
  PROJECT("project", "--project"),
  WHEELS("wheels", "--wheel"),
  PACKAGES("packages", "--package"),
  REQUIREMENTS("requirements", "--requirement"),
  REQUIREMENTS_FILES("requirementsFiles", "-r"),
  GROUPS("groups", "--group"),
  EXTRAS("extras", "--extra"),
  WITHOUT("without", "--without"),
  LOCKFILE("lockfile", "--lockfile"),
  RECIPE("recipe", "--recipe"),
  PATCHES("patches", "--patch"),
  ENV("env", "--env"),
  PYTEST_ARGUMENTS("to PythonSuite.pytest", "after --"),
  DEPENDENCIES_FROM_INDEX("junit.pyodide.dependencies=index", "-Ddependencies=index");

  private final String inJava;
  private final String onCommandLine;

  Setting(String inJava, String onCommandLine) {
    this.inJava = inJava;
    this.onCommandLine = onCommandLine;
  }

  /** Returns the setting's name in the front end that the spec comes from. */
  public String nameIn(RunSpec spec) {
    return spec.settingNames() == SettingNames.COMMAND_LINE ? onCommandLine : inJava;
  }
}
