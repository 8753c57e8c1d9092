package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.plan.WheelCheck;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code check} command. */
@Command(
    name = "check",
    description =
        "Tells which Pyodide releases each wheel fits, and what would keep it from loading.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(
      paramLabel = "WHEEL",
      arity = "1..*",
      description = "A wheel, a directory of wheels, or a glob.")
  List<String> wheels;

  @Option(
      names = "--pyodide",
      paramLabel = "VERSION",
      description =
          "A release, series or ABI, or the directory of a build (all known releases). An exact version need not be known.")
  @Nullable String version;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    Main main = Main.of(command);
    RunSpecBuilder spec = main.spec().wheels(wheels);
    if (version != null) {
      spec.runtime(version);
    }
    List<WheelCheck> checks = WheelCheck.of(main.inputsOf(spec));
    for (WheelCheck check : checks) {
      out.println(check.file().getFileName() + (check.problems().isEmpty() ? ": ok" : ": FAILED"));
      if (!check.releases().isEmpty()) {
        out.println("  Fits Pyodide " + Releases.describe(check.releases()));
      }
      if (check.libraries() > 0) {
        out.println("  WebAssembly modules: " + check.libraries());
      }
      check.warnings().forEach(warning -> out.println("  Warning: " + warning));
      check.problems().forEach(problem -> out.println("  " + problem));
    }
    return checks.stream().allMatch(check -> check.problems().isEmpty()) ? 0 : Main.FAILED;
  }
}
