package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.PatchFinding;
import io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus;
import io.github.junitpyodide.internal.plan.patching.PatchCheck;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code patches} command. */
@Command(
    name = "patches",
    description =
        "Tells of each patch whether it applies to a wheel, applies with an offset, is already upstream, conflicts, or needs a rebuild.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PatchesCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(index = "0", paramLabel = "WHEEL", description = "The release's wheel, unpatched.")
  String wheel;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "PATCH",
      description = "A patch, a directory of patches, a glob, or a recipe's meta.yaml.")
  List<String> patches;

  @Override
  public Integer call() {
    List<String> recipes = patches.stream().filter(name -> name.matches("(?i).*\\.ya?ml")).toList();
    if (recipes.size() > 1) {
      throw new PyodideSetupException(
          "One wheel has one recipe, but these are several: " + recipes + ". Name one of them.");
    }
    Main main = Main.of(command);
    List<PatchFinding> findings =
        PatchCheck.of(
            main.inputsOf(
                main.spec()
                    .wheels(List.of(wheel))
                    .patches(patches.stream().filter(name -> !recipes.contains(name)).toList())
                    .recipe(recipes.isEmpty() ? null : recipes.get(0))));
    PrintWriter out = command.commandLine().getOut();
    findings.forEach(finding -> finding.toString().lines().forEach(out::println));
    if (findings.isEmpty()) {
      out.println("The recipe has no patches.");
    }
    return findings.stream()
            .map(PatchFinding::status)
            .allMatch(
                List.of(PatchStatus.APPLIES, PatchStatus.OFFSET, PatchStatus.NOT_SHIPPED)::contains)
        ? 0
        : Main.FAILED;
  }
}
