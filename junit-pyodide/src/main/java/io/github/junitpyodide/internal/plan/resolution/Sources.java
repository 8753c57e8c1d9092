package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The sources of one resolution, in their order of precedence. A plan's packages, its tools, and
 * the packages that a test asks for are all looked up here.
 */
public final class Sources {
  /** The source that the user's settings choose for dependencies. */
  enum Primary {
    /** Pyodide's distribution, and the index for what it lacks. This is the default. */
    DISTRIBUTION,
    /** The index, as {@code dependencies=index} asks. */
    INDEX,
    /** The user's {@code pyodide-lock.json} alone. */
    LOCKFILE,
    /** The user's {@code pylock.toml} alone. */
    PYLOCK
  }

  final RunInputs inputs;
  final Release release;
  final Target target;
  final InstallRules rules;
  final Primary primary;
  final IndexSource index;
  final @Nullable PylockSource pylock;
  final LockfileSource locked;
  private final List<Source> order;
  private final Map<String, Wheel> local;
  private final Map<String, Wheel> replacements;

  /** The versions that the index must not replace, by canonical name. */
  private final Map<String, Version> fixed = new HashMap<>();

  /** Makes the sources for tools and single lookups, to which no wheels and no rules apply. */
  public Sources(RunInputs inputs, Release release, PendingRuntime runtime) {
    this(inputs, release, runtime, InstallRules.NONE, Map.of(), Map.of());
  }

  /**
   * Makes the sources for a plan's packages.
   *
   * @param local the user's wheels, by canonical name
   * @param replacements the wheels that a regression test has built without a patch
   */
  public Sources(
      RunInputs inputs,
      Release release,
      PendingRuntime runtime,
      InstallRules rules,
      Map<String, Wheel> local,
      Map<String, Wheel> replacements) {
    this.inputs = inputs;
    this.release = release;
    this.target = release.target();
    this.rules = rules;
    this.local = local;
    this.replacements = replacements;
    Pylock file = inputs.pylock().orElse(null);
    pylock = file == null ? null : new PylockSource(inputs, file, target, rules.indexOptions());
    boolean prefersIndex = inputs.spec().takesDependenciesFromIndex();
    if (inputs.spec().lockfile() != null) {
      primary = file != null ? Primary.PYLOCK : Primary.LOCKFILE;
    } else {
      primary = prefersIndex ? Primary.INDEX : Primary.DISTRIBUTION;
    }
    index = new IndexSource(inputs, target);
    locked =
        primary == Primary.LOCKFILE
            ? new LockfileSource(inputs, release, runtime, rules.indexOptions())
            : new DistributionSource(inputs, release, runtime, rules, primary, fixed);
    order = inOrder();
  }

  /** Makes the sources for editing a lockfile: the wheels to add, and the lockfile itself. */
  Sources(RunInputs inputs, Release release, Map<String, Wheel> added, LockfileSource input) {
    this.inputs = inputs;
    this.release = release;
    target = input.lockfile().target();
    rules = InstallRules.NONE;
    local = added;
    replacements = Map.of();
    pylock = null;
    primary = Primary.LOCKFILE;
    index = new IndexSource(inputs, target);
    locked = input;
    order = inOrder();
  }

  /**
   * Returns the order of precedence: the first source that has a project supplies it. The index
   * comes early, but has only what {@link #askIndex} has got from it.
   */
  private List<Source> inOrder() {
    List<Source> sources = new ArrayList<>();
    sources.add(new WheelSource(replacements, inputs.spec().workingDirectory()));
    sources.add(new WheelSource(local, inputs.spec().workingDirectory()));
    sources.add(index);
    if (pylock != null) {
      sources.add(pylock);
    }
    sources.add(locked);
    return sources;
  }

  /** Returns the package that the first source offers for a need. */
  Optional<Candidate> find(Need need) {
    return find(need.key(), need);
  }

  private Optional<Candidate> find(String key, Need need) {
    for (Source source : order) {
      Optional<Candidate> found = source.find(key, need);
      if (found.isPresent()) {
        // A lockfile may list the project under another key, which an earlier source may have.
        return found.get().key().equals(key) ? found : find(found.get().key(), need);
      }
    }
    return Optional.empty();
  }

  private Optional<Source> firstThatLists(String key) {
    return order.stream().filter(source -> source.lists(key)).findFirst();
  }

  /** Returns the message for a need that no source offers a package for. */
  String whyMissing(Need need) {
    boolean hasWheels = !(local.isEmpty() && replacements.isEmpty() && index.wheels().isEmpty());
    return pylock != null ? pylock.whyMissing(need) : locked.whyMissing(need, hasWheels);
  }

  /** Returns whether {@code without} names a need, or it is a test dependency with no wheel. */
  boolean leavesOut(Need need) {
    return rules.leavesOut(need)
        || (need.reason() == Need.Reason.OF_TESTS && index.lacks(need.requirement()));
  }

  /** Fetches together the wheels that the pylock.toml is going to supply for these projects. */
  void prefetch(List<String> keys) {
    if (pylock != null) {
      pylock.prefetch(
          keys.stream().filter(key -> pylock.equals(firstThatLists(key).orElse(null))).toList());
    }
  }

  /** Returns a package's wheel. Returns empty for a lockfile's other archives. */
  Optional<Wheel> open(Candidate candidate, Need need) {
    LockEntry entry = candidate.entry();
    return entry == null ? Optional.ofNullable(candidate.wheel()) : locked.open(entry, need);
  }

  Path fileOf(Candidate candidate, Need need) {
    LockEntry entry = candidate.entry();
    return entry == null
        ? requireNonNull(candidate.wheel()).archive().file()
        : locked.files().get(entry, need);
  }

  /** Returns the user's {@code pyodide-lock.json}, or else the runtime's. */
  public Lockfile lockfile() {
    return locked.lockfile();
  }

  /**
   * Returns whether a package that a test or a recipe names must be asked of the index. No index
   * has a distribution's shared libraries and standard modules.
   */
  public boolean comesFromIndex(String name) {
    return primary == Primary.INDEX
        && lockfile().find(name).filter(entry -> !entry.isPackage()).isEmpty();
  }

  /** Returns whether a source may have a package. Only a download could tell what an index has. */
  public boolean mayHave(String name) {
    return comesFromIndex(name) || firstThatLists(ProjectNames.canonical(name)).isPresent();
  }

  /** Returns whether the user's own lockfile, of either format, has a version that meets a need. */
  boolean isLockedByUser(Need need) {
    if (pylock != null) {
      Version version = pylock.versions().get(need.key());
      return version != null && need.accepts(version.toString());
    }
    return primary == Primary.LOCKFILE
        && lockfile().find(need.key()).filter(entry -> need.accepts(entry.version())).isPresent();
  }

  /** Returns the needs, followed by those for the entries that the pylock.toml installs. */
  List<Need> withNeedsOfPylock(List<Need> named) {
    List<Need> needs = new ArrayList<>(named);
    if (pylock != null) {
      Set<String> replaced = notFromPylock(named);
      replaced.addAll(replacements.keySet());
      needs.addAll(pylock.needs(replaced));
    }
    return needs;
  }

  /** Returns the projects that are left out, or that the user takes from wheels or the index. */
  private Set<String> notFromPylock(List<Need> needs) {
    Set<String> projects = new HashSet<>(rules.without());
    projects.addAll(local.keySet());
    for (Need need : needs) {
      if (need.reason() == Need.Reason.INDEX) {
        projects.add(need.key());
      }
    }
    return projects;
  }

  /**
   * Fixes the versions that the index must resolve around: those of the user's wheels, and those of
   * the pylock.toml or of the lockfile's entries that the user has named.
   */
  void fixVersions(List<Need> needs, Set<Need> fromIndex) {
    if (pylock != null) {
      fixed.putAll(pylock.versions());
      fixed.keySet().removeAll(notFromPylock(needs));
    } else {
      for (Need need : needs) {
        String key = need.key();
        if (need.reason() == Need.Reason.LOCKED
            && !local.containsKey(key)
            && fromIndex.stream().noneMatch(other -> other.key().equals(key))) {
          lockfile().find(key).ifPresent(entry -> StubWheels.add(fixed, key, entry.version()));
        }
      }
    }
    local.forEach((key, wheel) -> fixed.put(key, wheel.fileName().version()));
  }

  /** Returns whether an unmet need may go to the index. Nothing is added to a user's lockfile. */
  boolean mayAskIndexFor(Need need) {
    return inputs.spec().lockfile() == null
        && need.reason() != Need.Reason.LOCKED
        && !fixed.containsKey(need.key());
  }

  void askIndex(Collection<Need> needs, IndexQuery.Fallback fallback) {
    index.ask(IndexQuery.of(target, needs, fixed, local.values(), fallback, rules));
  }

  /** Returns the lockfile as a fallback for what the index lacks, unless settings rule it out. */
  IndexQuery.Fallback fallback() {
    return primary == Primary.PYLOCK || primary == Primary.INDEX
        ? IndexQuery.Fallback.NONE
        : new IndexQuery.Fallback(
            locked.fingerprint(), () -> lockfile().entries().values(), false, Set.of());
  }
}
