package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adds packages to a lockfile. It returns a new lockfile, and writes nothing. */
public final class LockEditor {
  private final RunInputs inputs;

  /** Uses the spec for paths, the cache and the network, and its lockfile as the input. */
  public LockEditor(RunInputs inputs) {
    this.inputs = inputs;
    if (inputs.pylock().isPresent()) {
      throw new PyodideSetupException(
          inputs.spec().lockfile()
              + " is a pylock.toml. It can be tested as it is, but only the tool that wrote it can add to it.");
    }
  }

  /**
   * Adds the wheels of the spec.
   *
   * @param basePath the directory that file names are relative to; null for the first wheel's
   *     directory
   * @param wheelUrl the text that goes before each file name
   */
  public Lockfile addWheels(@Nullable Path basePath, String wheelUrl, boolean ignoreMissing) {
    Lockfile input = inputs.ownLockfile().orElseThrow();
    List<Path> files = LocalWheels.find(inputs);
    Release release = ReleaseChooser.ofLockfile(inputs, input);
    Map<String, Wheel> wheels = new LocalWheels(files, inputs.memos()).choose(release);
    Path base =
        basePath == null
            ? requireNonNull(files.get(0).getParent())
            : inputs.spec().workingDirectory().resolve(basePath).toAbsolutePath().normalize();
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
    Sources sources = new Sources(inputs, release, wheels, new Input(input, release));
    return withVersion(add(sources, roots, location, ignoreMissing ? null : remedy), release);
  }

  /** Resolves the requirements of the spec. Entries that it does not name keep their versions. */
  public Lockfile addRequirements(Path output) {
    String selector = inputs.spec().version();
    List<Requirement> requirements = Requirements.parse("lock add", inputs.spec().requirements());
    List<Release> candidates = ReleaseChooser.named(inputs);
    Lockfile input =
        inputs.ownLockfile().orElseGet(() -> Lockfile.empty(output, candidates.get(0).target()));
    Release release =
        selector == null
            ? ReleaseChooser.ofLockfile(inputs, input)
            : ReleaseChooser.narrow(candidates, input).get(0);

    Map<String, Version> present = new HashMap<>();
    input.entries().forEach((key, entry) -> StubWheels.add(present, key, entry.version()));
    requirements.forEach(requirement -> present.remove(input.keyOf(requirement.name())));
    Target target = input.target();
    List<Need> needs = Need.ofUser(requirements, target);
    IndexQuery query =
        IndexQuery.of(
            target, needs, present, List.of(), IndexQuery.Fallback.NONE, InstallRules.NONE);
    IndexSource index = new IndexSource(inputs, target);
    index.askForLockfile(query);
    index.announce(query.needs());
    Lockfile result =
        add(
            new Sources(inputs, release, index.wheels(), new Input(input, release)),
            requirements,
            wheel -> wheel.fileName().fileName(),
            " Name that project too, so that it is resolved anew.");
    return selector == null
        ? withVersion(result, release)
        : result.withPyodideVersion(release.version());
  }

  /**
   * Adds the release's version if it is missing, since Pyodide up to 0.27 does not boot without it.
   */
  private Lockfile withVersion(Lockfile lockfile, Release release) {
    if (!lockfile.pyodideVersion().isEmpty() || !release.loader().needsVersionInLockfile()) {
      return lockfile;
    }
    inputs
        .progress()
        .say(
            "Setting info.version to "
                + release.version()
                + ", since Pyodide up to 0.27 boots only from a lockfile that names its exact version.");
    return lockfile.withPyodideVersion(release.version());
  }

  /** Adds the roots with their dependencies. A null remedy turns unmet needs into warnings. */
  private Lockfile add(
      Sources sources,
      List<Requirement> roots,
      Function<Wheel, String> location,
      @Nullable String remedy) {
    DependencyResolver.Resolution resolution =
        new DependencyResolver(sources, Map.of()).follow(Need.ofUser(roots, sources.target));
    for (String problem : resolution.unmet().values()) {
      if (remedy != null) {
        throw new PyodideSetupException(problem + remedy);
      }
      inputs.progress().say("Warning: " + problem);
    }
    Lockfile input = sources.lockfile();
    Map<String, Map<String, Object>> changes = new HashMap<>();
    for (DependencyResolver.Choice choice : resolution.choices()) {
      List<String> depends = List.copyOf(choice.depends);
      Wheel wheel = choice.candidate.wheel();
      if (wheel != null) {
        wheel.archive().verify();
        changes.put(
            input.keyOf(choice.key),
            Lockfile.fieldsOf(
                wheel,
                location.apply(wheel),
                inputs.memos().sha256(wheel.archive().file()),
                depends));
      } else if (!requireNonNull(choice.candidate.entry()).depends().stream()
          .map(input::keyOf)
          .toList()
          .containsAll(depends)) {
        changes.put(choice.key, Map.of("depends", depends));
      }
    }
    return input.withFields(changes);
  }

  /** The lockfile that is edited. It may be new, and its files may be out of reach. */
  private final class Input extends LockfileSource {
    private final Lockfile input;

    Input(Lockfile input, Release release) {
      super(LockEditor.this.inputs, release, null, List.of());
      this.input = input;
    }

    @Override
    Lockfile read() {
      return input;
    }

    @Override
    Optional<Wheel> open(LockEntry entry, Need need) {
      try {
        return Optional.of(inputs.memos().wheel(files().get(entry, need)));
      } catch (PyodideSetupException e) {
        inputs
            .progress()
            .say("Warning: what the extras of " + entry + " need is not added. " + e.getMessage());
        return Optional.empty();
      }
    }
  }
}
