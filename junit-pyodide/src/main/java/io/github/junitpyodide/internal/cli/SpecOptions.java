package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.Matrix;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.Session;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the {@code test} command that say what is installed, and on which releases. */
final class SpecOptions {
  @Option(
      names = "--project",
      paramLabel = "DIR",
      description =
          "A project to test as it is: its wheel in dist/, and its test dependencies and command from pyproject.toml.")
  String project = "";

  @Option(names = "--group", paramLabel = "NAME", description = "A dependency group to install.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--extra",
      paramLabel = "NAME",
      description = "An extra of the wheels to install.")
  List<String> extras = new ArrayList<>();

  @Option(names = "-r", paramLabel = "FILE", description = "A requirements file to install.")
  List<String> requirementsFiles = new ArrayList<>();

  @Option(names = "--without", paramLabel = "NAME", description = "A dependency to leave out.")
  List<String> without = new ArrayList<>();

  @Option(
      names = "--wheel",
      paramLabel = "W",
      arity = "1..*",
      description =
          "Wheels, directories of wheels, or globs. Each release takes the build that fits it.")
  List<String> wheels = new ArrayList<>();

  @Option(
      names = "--requirement",
      paramLabel = "R",
      description = "A requirement from your package index.")
  List<String> requirements = new ArrayList<>();

  @Option(
      names = "--lockfile",
      paramLabel = "F",
      description = "A pyodide-lock.json or pylock.toml for dependencies.")
  String lockfile = "";

  @Option(names = "--package", paramLabel = "NAME", description = "A package of the lockfile.")
  List<String> packages = new ArrayList<>();

  @Option(
      names = "--patch",
      paramLabel = "P",
      arity = "1..*",
      description = "Patch files, directories of them, or globs, to apply to the packages.")
  List<String> patches = new ArrayList<>();

  @Option(
      names = "--pyodide",
      paramLabel = "VERSION",
      description =
          "A release, series, ABI or directory with a runtime. Give several for a matrix.")
  List<String> versions = new ArrayList<>();

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "AUTO, NODE, GRAALWASM, CHROME or FIREFOX.")
  @Nullable String engine;

  @Option(
      names = "--file",
      paramLabel = "PATH",
      description = "A file or directory outside the project that the tests need.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--env",
      paramLabel = "NAME=VALUE",
      description = "An environment variable for the tests.")
  List<String> env = new ArrayList<>();

  @Option(
      names = "-D",
      paramLabel = "KEY=VALUE",
      description =
          "A configuration key, such as -Ddependencies=index, -Dshard=1/4, -Dtimeout=30s, -Dsuite.interpreters=auto or -Dcoverage=mypkg.")
  Map<String, String> configuration = new LinkedHashMap<>();

  /** Returns the configuration keys that these options set, each with its prefix. */
  Map<String, String> parameters() {
    Map<String, String> parameters = new HashMap<>();
    configuration.forEach(
        (key, value) ->
            parameters.put(
                key.startsWith(Configuration.PREFIX) ? key : Configuration.PREFIX + key, value));
    if (engine != null) {
      Engine named =
          Configuration.engine(engine)
              .orElseThrow(
                  () ->
                      new PyodideSetupException(
                          "--engine is \"%s\", but must be one of %s."
                              .formatted(engine, Arrays.toString(Engine.values()))));
      parameters.put(Configuration.PREFIX + "engine", named.name());
    }
    return parameters;
  }

  /** Returns a spec with these options, on top of one that has only the configuration. */
  RunSpec addTo(RunSpec base, Session session) {
    RunSpecBuilder spec = base.toBuilder().project(project);
    Path tree = session.inputsOf(spec.build()).projectDirectory().orElse(base.workingDirectory());
    return spec.wheels(wheels)
        .requirements(requirements)
        .groups(groups)
        .extras(extras)
        .requirementsFiles(requirementsFiles)
        .without(without)
        .lockfile(lockfile)
        .packages(packages)
        .patches(patches)
        .env(env)
        .runtime(versions.size() == 1 ? versions.get(0) : "")
        .tree(tree)
        .copies(TestFiles.copies(tree, files))
        .build();
  }

  /** Returns a cell of the spec for each {@code --pyodide}, or one cell if there is no matrix. */
  List<Cell> cells(Session session, RunSpec spec) {
    return versions.size() > 1
        ? new Matrix(versions, List.of()).cells(session, spec)
        : List.of(new Cell(session, spec, MatrixEntry.NONE));
  }
}
