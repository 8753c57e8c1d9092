import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.Pipeline;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Progress;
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
                        "junit.pyodide.snapshot",
                        "false",
                        "junit.pyodide.cache.dir",
                        args[1],
                        "junit.pyodide.dependencies",
                        "index")))
            .project(".")
            .requirements(List.of(args).subList(2, args.length))
            .build();
    Session session = new Session(spec.configuration(), spec.workingDirectory(), new Progress());
    Plan plan =
        Pipeline.plan(
            new Cell(session, spec, MatrixEntry.NONE),
            TestFramework.PYTEST.requirement(),
            BootHints.NONE);
    List<PlannedPackage> packages = new ArrayList<>(plan.setup().packages());
    packages.addAll(plan.setup().pytest().orElseThrow());
    Files.write(
        Path.of(args[0]),
        Json.write(
            Map.of(
                "runtime", plan.setup().runtime().directory().toString(),
                "wheels",
                    packages.stream()
                        .map(each -> each.installation().archive().file().toString())
                        .toList(),
                "env", plan.setup().env(),
                "arguments", plan.resolved().project().pytestArguments())));
  }
}
