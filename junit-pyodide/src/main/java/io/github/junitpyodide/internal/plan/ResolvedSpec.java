package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.plan.project.ProjectCommand;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChoice;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A spec whose release, engine and variables are decided. That is all that a boot needs, so Python
 * can start while the packages are still being planned.
 *
 * @param inputs the spec's inputs, with the placeholders in its paths filled in
 * @param ownRuntime the runtime that the user has named as {@code dist}, if any
 * @param project the test command of the project that the user has named, if any
 * @param packages the packages that the user has asked for from the lockfile
 * @param requirements the packages that the user has asked for from the package index
 * @param env the guest's environment variables: the project's, and the user's on top
 * @param showsPackages whether to print where each package comes from
 */
public record ResolvedSpec(
    RunInputs inputs,
    Release release,
    Launcher launcher,
    @Nullable RuntimeDirectory ownRuntime,
    @Nullable ProjectCommand project,
    List<Requirement> packages,
    List<Requirement> requirements,
    Map<String, String> env,
    InterpreterOptions options,
    boolean showsPackages) {

  /** Reads and checks the settings of a spec, for the release that has been chosen. */
  public static ResolvedSpec of(ReleaseChoice choice, Launcher launcher) {
    RunInputs inputs = choice.inputs();
    RunSpec spec = inputs.spec();
    InterpreterOptions options = InterpreterConfiguration.read(spec);
    List<Requirement> packages = packagesOf(spec);
    List<Requirement> requirements = requirementsOf(spec);
    Map<String, String> ownEnv = GuestInputs.env(spec);
    ReleaseChooser.requireFit(choice.release(), inputs);
    ProjectCommand project = ProjectCommand.read(inputs, choice.release()).orElse(null);
    Map<String, String> env = new LinkedHashMap<>(project == null ? Map.of() : project.env());
    env.putAll(ownEnv);
    return new ResolvedSpec(
        inputs,
        choice.release(),
        launcher,
        inputs.ownRuntime().orElse(null),
        project,
        packages,
        requirements,
        Collections.unmodifiableMap(env),
        options,
        spec.configuration().flag("show.packages", false));
  }

  /** Finds the build of each wheel under test that fits the release, by canonical name. */
  public Map<String, Wheel> findWheels() {
    return Collections.unmodifiableMap(LocalWheels.of(inputs).choose(release));
  }

  /** Returns the user's own runtime, or else the release's, which is fetched if need be. */
  public RuntimeDirectory fetchRuntime() {
    return ownRuntime != null ? ownRuntime : inputs.runtimes().release(release.version());
  }

  /** Returns the runtime for planning, given the supplier that waits for {@link #fetchRuntime}. */
  public PendingRuntime pendingRuntime(Supplier<RuntimeDirectory> fetched) {
    return ownRuntime != null ? PendingRuntime.of(ownRuntime) : PendingRuntime.of(release, fetched);
  }

  /** Returns a copy with other packages and requirements, and with everything else unchanged. */
  ResolvedSpec withPackages(List<String> packages, List<String> requirements) {
    RunSpec other = inputs.spec().toBuilder().packages(packages).requirements(requirements).build();
    return new ResolvedSpec(
        inputs.with(other),
        release,
        launcher,
        ownRuntime,
        project,
        packagesOf(other),
        requirementsOf(other),
        env,
        options,
        showsPackages);
  }

  private static List<Requirement> packagesOf(RunSpec spec) {
    return List.copyOf(Requirements.parse(spec, Setting.PACKAGES, spec.packages()));
  }

  private static List<Requirement> requirementsOf(RunSpec spec) {
    return List.copyOf(Requirements.parse(spec, Setting.REQUIREMENTS, spec.requirements()));
  }
}
