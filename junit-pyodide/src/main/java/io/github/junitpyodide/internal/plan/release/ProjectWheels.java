package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the wheels that were built from a project. */
final class ProjectWheels {
  private static final List<String> DIRECTORIES = List.of("dist", "wheelhouse");

  private ProjectWheels() {}

  /**
   * Returns the pure and Pyodide wheels in {@code dist} or {@code wheelhouse}, whichever first has
   * a wheel of the project.
   */
  static List<Path> find(RunInputs inputs, Path project) {
    Optional<String> name = Pyproject.in(project).name();
    List<String> searched = new ArrayList<>();
    for (String each : DIRECTORIES) {
      Path directory = project.resolve(each);
      List<Path> wheels =
          LocalWheels.wheelsIn(directory).stream().filter(ProjectWheels::isForPyodide).toList();
      if (wheels.stream().anyMatch(file -> name.map(nameOf(file).project()::equals).orElse(true))) {
        return wheels;
      }
      searched.add(
          directory
              + " "
              + (Files.isDirectory(directory) ? Locations.contentOf(directory) : "does not exist"));
    }
    throw new PyodideSetupException(
        "There is no wheel of %s that is pure or for Pyodide:\n  %s\nBuild one with \"pyodide build\" (or \"python -m build\" for pure Python), or name it with %s."
            .formatted(
                name.orElse("the project"),
                String.join("\n  ", searched),
                Setting.WHEELS.nameIn(inputs.spec())));
  }

  private static boolean isForPyodide(Path file) {
    WheelName name = nameOf(file);
    return name.isPure()
        || name.platforms().stream()
            .anyMatch(platform -> platform.matches("(pyodide|(py)?emscripten)_.*"));
  }

  private static WheelName nameOf(Path file) {
    return WheelName.parse(file.getFileName().toString());
  }
}
