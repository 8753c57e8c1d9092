package io.github.junitpyodide.internal.interpreter.failure;

/** The names by which a remedy calls its settings, which depend on where the user wrote them. */
public enum SettingNames {
  ANNOTATION(
      "packages of @RunInPyodide",
      "packages, wheels or requirements of @RunInPyodide",
      "files",
      "files of @RunInPyodide, or with py.files().copyIn",
      "env of @RunInPyodide"),
  COMMAND_LINE(
      "--package",
      "--package, --wheel or --requirement",
      "--file",
      "--file, if they are outside the project",
      "--env");

  final String lockedPackage;
  final String anyPackage;
  final String ownModule;
  final String hostFile;
  final String variable;

  SettingNames(
      String lockedPackage, String anyPackage, String ownModule, String hostFile, String variable) {
    this.lockedPackage = lockedPackage;
    this.anyPackage = anyPackage;
    this.ownModule = ownModule;
    this.hostFile = hostFile;
    this.variable = variable;
  }
}
