import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Writes what the library installs for the project in the working directory, so that stock Pyodide
 * can be given the same. Its arguments are the output, the cache, and further requirements.
 */
public final class PlanOf {
  public static void main(String[] args) throws IOException {
    RunSpec spec =
        RunSpec.builder(
                Configuration.of(
                    Map.of(
                        "junit.pyodide.cache.dir", args[1], "junit.pyodide.dependencies", "index")))
            .project(".")
            .requirements(List.of(args).subList(2, args.length))
            .build();
    Plan plan = Planner.plan(spec, spec.launcher(), bare -> {});
    List<PlannedPackage> packages = new ArrayList<>(plan.packages());
    packages.addAll(plan.tools().supply(List.of("pytest>=7.2,<9.3")));
    Files.write(
        Path.of(args[0]),
        Json.write(
            Map.of(
                "runtime", plan.runtime().directory().toString(),
                "wheels",
                    packages.stream()
                        .map(each -> each.installation().archive().file().toString())
                        .toList(),
                "env", plan.env(),
                "arguments", plan.project().pytestArguments())));
  }
}
