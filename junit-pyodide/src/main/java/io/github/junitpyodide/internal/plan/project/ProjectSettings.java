package io.github.junitpyodide.internal.plan.project;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a project and the requirements files add to a spec, for one release.
 *
 * @param project null if the spec names none
 * @param needs the test dependencies
 * @param localWheels the test dependencies that are named by path, by canonical name
 * @param env the project's variables, of which the user's own replace those of the same name
 */
public record ProjectSettings(
    Plan.@Nullable Project project,
    List<Need> needs,
    Map<String, Wheel> localWheels,
    InstallRules rules,
    Map<String, String> env) {

  /**
   * Whether the project could set a variable that Python reads while it starts. This is quick, and
   * may say yes wrongly; a wrong no would only waste a boot.
   */
  public static boolean mayAffectBoot(RunSpec spec) {
    Path file =
        spec.projectDirectory().map(project -> project.resolve("pyproject.toml")).orElse(null);
    try {
      String text =
          file != null && Files.isRegularFile(file) && Files.size(file) < 1 << 20
              ? Files.readString(file, ISO_8859_1)
              : "";
      return text.contains("cibuildwheel")
          && Stream.of("PYTHON", "LC_", "LANG", "HOME").anyMatch(text::contains);
    } catch (IOException reportedWhenItIsRead) {
      return true;
    }
  }

  /** Reads the files, and prints what was taken from a project. */
  public static ProjectSettings read(RunSpec spec, Target target, Map<String, Wheel> wheels) {
    Set<String> without = Requirements.without(spec);
    for (String name : without) {
      if (wheels.containsKey(name)) {
        throw new PyodideSetupException(
            "%s names %s, which is a wheel under test. Only dependencies can be left out."
                .formatted(Setting.WITHOUT.nameIn(spec), name));
      }
    }
    if (spec.project() == null
        && spec.groups().isEmpty()
        && spec.extras().isEmpty()
        && spec.requirementsFiles().isEmpty()) {
      return new ProjectSettings(
          null,
          List.of(),
          Map.of(),
          new InstallRules(without, List.of(), Map.of(), List.of()),
          Map.of());
    }
    return new ProjectReader(spec, target, wheels).read();
  }
}
