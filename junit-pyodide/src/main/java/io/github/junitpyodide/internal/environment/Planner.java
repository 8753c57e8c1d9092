package io.github.junitpyodide.internal.environment;

import io.github.junitpyodide.internal.engine.Distribution;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.wheel.Requirement;
import io.github.junitpyodide.internal.wheel.Wheel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Does everything that happens on the host before Python boots. Bad input is a {@link
 * PyodideSetupException}.
 */
public final class Planner {
  private Planner() {}

  /** Picks the release, gets the runtime, and resolves and checks packages, files and variables. */
  public static Plan plan(Settings settings, Launcher launcher) {
    return plan(new Workspace(settings, System.getenv()), launcher);
  }

  static Plan plan(Workspace workspace, Launcher launcher) {
    Settings settings = workspace.settings;
    List<Requirement> wanted = Workspace.requirements("packages", settings.packages());
    List<Requirement> fromIndex = Workspace.requirements("requirements", settings.requirements());
    Map<String, String> env = GuestInputs.env(settings.env());
    List<Plan.Copy> files = GuestInputs.files(workspace.locations, settings.files());
    LocalWheels local = workspace.wheels();
    RuntimeFolder own = workspace.ownRuntime().orElse(null);
    Release release = ReleaseChooser.choose(workspace, own, local, launcher);
    ReleaseChooser.requireRunnable(launcher, release);
    Map<String, Wheel> wheels = local.choose(release);

    RuntimeFolder folder =
        own != null
            ? own
            : new Runtimes(workspace.cache, workspace.network).release(release.version());
    Distribution runtime =
        new Distribution(
            folder.folder(),
            release.version(),
            folder.fingerprint(),
            release.needsWasmExceptions());
    for (String project : wheels.keySet()) {
      wanted.add(Requirement.named(project));
    }
    wanted.addAll(fromIndex);
    if (wanted.isEmpty()) {
      return new Plan(runtime, List.of(), files, env);
    }
    Packages packages = new Packages(workspace, release, runtime);
    return new Plan(runtime, packages.plan(wanted, wheels, List.of()), files, env);
  }

  /**
   * The Pyodide version that {@link #plan} would use, even if the engine cannot run it. Nothing is
   * downloaded.
   */
  public static String release(Settings settings, Launcher launcher) {
    Workspace workspace = new Workspace(settings, System.getenv());
    return ReleaseChooser.choose(
            workspace, workspace.ownRuntime().orElse(null), workspace.wheels(), launcher)
        .version();
  }

  /**
   * The Python, Emscripten and ABI versions of a plan's runtime, which may be a user's own build.
   */
  public static Release releaseOf(Distribution runtime) {
    return ReleaseChooser.of(runtime.folder(), runtime.version());
  }

  /** The versioned cache folder, in which others may keep subfolders. It may not exist yet. */
  public static Path cacheFolder(Settings settings) {
    return new Workspace(settings, System.getenv()).cache.folder();
  }
}
