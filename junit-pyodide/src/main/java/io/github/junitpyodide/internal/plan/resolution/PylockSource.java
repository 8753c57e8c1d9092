package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.lock.PylockPackage;
import io.github.junitpyodide.internal.formats.lock.PylockWheel;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Provenance;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The entries of the user's {@code pylock.toml} for one guest. Wheels are fetched on first use. */
public final class PylockSource implements Source {
  private final RunInputs inputs;
  private final Pylock pylock;
  private final Target target;
  private final Map<String, PylockPackage> entries;
  private final PylockFiles files;

  /** Takes the entries whose markers hold for the target and the spec's groups and extras. */
  public PylockSource(
      RunInputs inputs, Pylock pylock, Target target, List<IndexOption> indexOptions) {
    this.inputs = inputs;
    this.pylock = pylock;
    this.target = target;
    entries = pylock.select(target, inputs.spec().extras(), inputs.spec().groups());
    files = new PylockFiles(inputs, pylock.file(), target, indexOptions);
    if (pylock.isNewerThanKnown()) {
      inputs
          .progress()
          .sayOnce(
              "Warning: %s has a newer lock-version than 1.0. Its new keys are ignored."
                  .formatted(pylock.file()));
    }
  }

  /**
   * Removes the groups and extras that the spec's pylock.toml defines, so that they are not looked
   * for elsewhere. A spec with a project keeps them, since the project defines them too.
   */
  public static RunInputs withoutItsGroupsAndExtras(RunInputs inputs) {
    return inputs
        .pylock()
        .filter(pylock -> inputs.spec().project() == null)
        .map(
            pylock ->
                inputs.with(
                    inputs.spec().toBuilder()
                        .groups(except(inputs.spec().groups(), pylock.groups()))
                        .extras(except(inputs.spec().extras(), pylock.extras()))
                        .build()))
        .orElse(inputs);
  }

  private static List<String> except(List<String> names, Set<String> known) {
    return names.stream().filter(name -> !known.contains(ProjectNames.canonical(name))).toList();
  }

  /** Returns the entries for the guest, by canonical name. Some may have no wheel that fits. */
  public Map<String, PylockPackage> entries() {
    return Collections.unmodifiableMap(entries);
  }

  private Optional<PylockWheel> fitting(String key) {
    return Optional.ofNullable(entries.get(key)).flatMap(entry -> entry.wheelFor(target));
  }

  /** Returns the versions of the entries that have a wheel that fits. */
  Map<String, Version> versions() {
    Map<String, Version> versions = new TreeMap<>();
    entries
        .keySet()
        .forEach(key -> fitting(key).ifPresent(wheel -> versions.put(key, wheel.name().version())));
    return versions;
  }

  @Override
  public boolean lists(String key) {
    return entries.containsKey(key);
  }

  @Override
  public Optional<Candidate> find(String key, Need need) {
    Provenance provenance =
        new Provenance(Provenance.SourceKind.LOCKFILE, requireNonNull(inputs.spec().lockfile()));
    return open(key).map(wheel -> new Candidate(key, wheel, null, provenance));
  }

  /** Fetches the wheels of several entries together. */
  public void prefetch(Collection<String> keys) {
    files.findAll(keys.stream().flatMap(key -> fitting(key).stream()).toList());
  }

  /** Fetches and opens an entry's wheel, if there is such an entry and one of its wheels fits. */
  public Optional<Wheel> open(String key) {
    Optional<Wheel> opened =
        fitting(key).map(wheel -> inputs.memos().wheel(files.get(wheel)).checked());
    if (opened.isPresent() && !opened.get().fits(target)) {
      throw new PyodideSetupException(
          "%s in %s needs Python %s, not %s. %s"
              .formatted(
                  entries.get(key),
                  pylock.file(),
                  opened.get().requiresPython(),
                  target.python(),
                  howToLock()));
    }
    return opened;
  }

  /**
   * Returns a need for every entry, unless the spec's packages choose among them.
   *
   * @param replaced the projects that come from elsewhere, or are left out
   */
  List<Need> needs(Set<String> replaced) {
    if (Requirements.parse(inputs.spec(), Setting.PACKAGES, inputs.spec().packages()).stream()
        .anyMatch(named -> entries.containsKey(named.key()))) {
      return List.of();
    }
    List<String> problems =
        entries.values().stream()
            .filter(entry -> !replaced.contains(entry.name()) && entry.wheelFor(target).isEmpty())
            .map(entry -> entry + " " + entry.whyNoWheelFor(target))
            .toList();
    if (!problems.isEmpty()) {
      throw new PyodideSetupException(
          "The lockfile %s has no wheel for %s of:\n  %s\nSupply a wheel through %s, leave the package out with %s, or name only what you need in %s. %s"
              .formatted(
                  pylock.file(),
                  target,
                  String.join("\n  ", problems),
                  Setting.WHEELS.nameIn(inputs.spec()),
                  Setting.WITHOUT.nameIn(inputs.spec()),
                  Setting.PACKAGES.nameIn(inputs.spec()),
                  howToLock()));
    }
    return entries.keySet().stream()
        .map(
            key ->
                new Need(
                    Requirement.named(key), Need.Reason.LOCKED, inputs.spec().lockfile() + " has"))
        .toList();
  }

  /** Returns the message for a need that this file has no wheel for. */
  String whyMissing(Need need) {
    String key = need.key();
    PylockPackage entry = entries.get(key);
    if (entry != null) {
      return "%s, but %s in the lockfile %s %s, and this is %s."
          .formatted(need, entry, pylock.file(), entry.whyNoWheelFor(target), target);
    }
    if (pylock.packages().stream().anyMatch(other -> other.name().equals(key))) {
      return "%s, but its marker in the lockfile %s does not hold for %s.%s%s"
          .formatted(
              need,
              pylock.file(),
              target,
              choices(Setting.GROUPS, pylock.groups()),
              choices(Setting.EXTRAS, pylock.extras()));
    }
    List<String> close = ProjectNames.closest(key, entries.keySet());
    return "%s, which is not in the lockfile %s.%s"
        .formatted(
            need,
            pylock.file(),
            close.isEmpty() ? "" : " Did you mean " + String.join(" or ", close) + "?");
  }

  private String choices(Setting setting, Set<String> names) {
    return names.isEmpty()
        ? ""
        : " %s can name %s.".formatted(setting.nameIn(inputs.spec()), String.join(", ", names));
  }

  /** Returns the remedy for a file that was locked for another platform. */
  String howToLock() {
    return "To lock for this platform, give \"uv pip compile\" the options --python-version %s --python-platform %s --only-binary :all:"
        .formatted(target.pythonSeries(), Uv.platformOf(target));
  }
}
