package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adds packages to a lockfile. It gives a new lockfile, and writes nothing. */
public final class LockEditor {
  private final RunSpec spec;

  /** Uses the spec for paths, the cache and the network, and its lockfile as the input. */
  public LockEditor(RunSpec spec) {
    this.spec = spec;
    if (spec.pylock().isPresent()) {
      throw new PyodideSetupException(
          spec.lockfile()
              + " is a pylock.toml. It can be tested as it is, but only the tool that wrote it can add to it.");
    }
  }

  /**
   * Adds the wheels of the spec.
   *
   * @param basePath what file names are relative to; null for the first wheel's directory
   * @param wheelUrl what goes before each file name
   */
  public Lockfile addWheels(@Nullable Path basePath, String wheelUrl, boolean ignoreMissing) {
    Lockfile input = spec.ownLockfile().orElseThrow();
    List<Path> files = LocalWheels.find(spec);
    Release release = ReleaseChooser.ofLockfile(spec, input);
    Map<String, Wheel> wheels = new LocalWheels(files).choose(release);
    Path base =
        basePath == null
            ? requireNonNull(files.get(0).getParent())
            : spec.workingDirectory().resolve(basePath).toAbsolutePath().normalize();
    Function<Wheel, String> location =
        wheel -> {
          Path file = wheel.archive().file();
          if (!file.startsWith(base)) {
            throw new PyodideSetupException(
                file + " is not below " + base + ". Give a --base-path that holds all the wheels.");
          }
          String relative = base.relativize(file).toString().replace(File.separatorChar, '/');
          return wheelUrl + (wheelUrl.isEmpty() || wheelUrl.endsWith("/") ? "" : "/") + relative;
        };
    List<Requirement> roots = wheels.keySet().stream().map(Requirement::named).toList();
    String remedy =
        " Add its wheel too, run \"lock add\" for it, or pass --ignore-missing-dependencies.";
    return withVersion(add(input, roots, wheels, location, ignoreMissing ? null : remedy), release);
  }

  /** Resolves the requirements of the spec. Entries that it does not name keep their versions. */
  public Lockfile addRequirements(Path output) {
    String selector = spec.version();
    List<Requirement> requirements = Requirements.parse("lock add", spec.requirements());
    List<Release> candidates = ReleaseChooser.named(spec);
    Lockfile input =
        spec.ownLockfile().orElseGet(() -> Lockfile.empty(output, candidates.get(0).target()));
    Release release =
        selector == null
            ? ReleaseChooser.ofLockfile(spec, input)
            : ReleaseChooser.narrow(candidates, input).get(0);

    Map<String, Version> present = new HashMap<>();
    input.entries().forEach((key, entry) -> StubWheels.add(present, key, entry.version()));
    requirements.forEach(requirement -> present.remove(input.keyOf(requirement.name())));
    Map<String, Wheel> wheels =
        IndexWheels.fresh(
            spec, IndexQuery.of(input.target(), requirements, present, IndexQuery.Fallback.NONE));
    Lockfile result =
        add(
            input,
            requirements,
            wheels,
            wheel -> wheel.fileName().fileName(),
            " Name that project too, so that it is resolved anew.");
    return selector == null
        ? withVersion(result, release)
        : result.withPyodideVersion(release.version());
  }

  /** Up to 0.27, Pyodide boots only from a lockfile that names its exact version. */
  private static Lockfile withVersion(Lockfile lockfile, Release release) {
    if (!lockfile.pyodideVersion().isEmpty() || !release.loader().needsVersionInLockfile()) {
      return lockfile;
    }
    Progress.say(
        "Setting info.version to "
            + release.version()
            + ", since Pyodide up to 0.27 boots only from a lockfile that names its exact version.");
    return lockfile.withPyodideVersion(release.version());
  }

  /** A null remedy turns unmet requirements into warnings. */
  private Lockfile add(
      Lockfile input,
      List<Requirement> roots,
      Map<String, Wheel> wheels,
      Function<Wheel, String> location,
      @Nullable String remedy) {
    Map<String, Map<String, Object>> changes = new HashMap<>();
    for (DependencyResolver.Choice choice :
        new DependencyResolver(input.target(), wheels, Map.of(), new Input(input, remedy))
            .resolve(roots)) {
      List<String> depends = List.copyOf(choice.depends);
      Wheel wheel = choice.wheel;
      if (wheel != null) {
        wheel.archive().verify();
        changes.put(
            input.keyOf(choice.key),
            Lockfile.fieldsOf(
                wheel, location.apply(wheel), Cache.sha256(wheel.archive().file()), depends));
      } else if (!requireNonNull(choice.entry).depends().stream()
          .map(input::keyOf)
          .toList()
          .containsAll(depends)) {
        changes.put(choice.key, Map.of("depends", depends));
      }
    }
    return input.withFields(changes);
  }

  private final class Input implements DependencyResolver.Sources {
    private final Lockfile lockfile;
    private final @Nullable String remedy;

    Input(Lockfile lockfile, @Nullable String remedy) {
      this.lockfile = lockfile;
      this.remedy = remedy;
    }

    @Override
    public Lockfile lockfile() {
      return lockfile;
    }

    @Override
    public Optional<Wheel> open(LockEntry entry, Need need) {
      try {
        return Optional.of(
            Wheel.open(new LockedFiles(spec, lockfile, null, List.of()).get(entry, need)));
      } catch (PyodideSetupException e) {
        Progress.say(
            "Warning: what the extras of " + entry + " need is not added. " + e.getMessage());
        return Optional.empty();
      }
    }

    @Override
    public void unmet(Need need, String problem) {
      if (remedy != null) {
        throw new PyodideSetupException(problem + remedy);
      }
      Progress.say("Warning: " + problem);
    }
  }
}
