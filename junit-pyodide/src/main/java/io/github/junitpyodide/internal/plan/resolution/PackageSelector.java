package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Progress;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Selects a plan's packages. It follows the dependencies, asks the index for all that is missing or
 * has the wrong version, and starts again until nothing new is missing.
 */
public final class PackageSelector {
  private final RunInputs inputs;
  private final Progress progress;
  private final Sources sources;
  private final InstallRules rules;

  /** The needs that the index is asked for. */
  private final Set<Need> asked = new LinkedHashSet<>();

  public PackageSelector(Sources sources) {
    this.sources = sources;
    inputs = sources.inputs;
    progress = inputs.progress();
    rules = sources.rules;
  }

  /**
   * Returns the packages that meet the needs, each after its dependencies.
   *
   * @param underTest the projects whose files are not checked against hashes
   */
  public List<PlannedPackage> select(List<Need> named, Set<String> underTest) {
    List<Need> needs = sources.withNeedsOfPylock(named);
    if (needs.isEmpty()) {
      return List.of();
    }
    DependencyResolver.Resolution resolution = resolve(needs);
    if (!resolution.unmet().isEmpty()) {
      throw unmetError(resolution.unmet());
    }
    sources.index.announce(asked);
    announceLocked(resolution.choices());
    announceLeftOut(resolution.leftOut());
    for (DependencyResolver.Choice choice : resolution.choices()) {
      if (rules.hashed().containsKey(choice.key) && !underTest.contains(choice.key)) {
        HashCheck.check(
            choice,
            sources.fileOf(choice.candidate, choice.need),
            rules,
            underTest,
            inputs.memos());
      }
    }
    return new PackagePlanner(sources).plan(resolution.choices(), List.of());
  }

  private DependencyResolver.Resolution resolve(List<Need> all) {
    List<Need> needs = all.stream().filter(need -> need.holdsFor(sources.target)).toList();
    needs.stream()
        .filter(need -> need.reason() == Need.Reason.INDEX && !rules.leavesOut(need))
        .forEach(asked::add);
    sources.fixVersions(needs, asked);

    IndexQuery.Fallback fallback = sources.fallback();
    int answered = 0;
    if (sources.primary != Sources.Primary.INDEX) {
      // The user's requirements come from the index together with their dependencies. For all that
      // is asked later, the lockfile's versions are preferred.
      sources.askIndex(asked, fallback);
      fallback = fallback.preferredExceptFor(sources.index.wheels().keySet());
      answered = countAsked();
    }
    while (true) {
      DependencyResolver.Resolution resolution =
          new DependencyResolver(sources, Map.of()).follow(needs);
      resolution.unmet().keySet().stream().filter(sources::mayAskIndexFor).forEach(asked::add);
      if (countAsked() == answered) {
        return resolution;
      }
      sources.askIndex(asked, fallback);
      answered = countAsked();
    }
  }

  /** Counts a need once, even if several versions of a package have had it. */
  private int countAsked() {
    Set<String> distinct = new HashSet<>();
    for (Need need : asked) {
      distinct.add(need.reason() + " " + need.requirement());
    }
    return distinct.size();
  }

  private PyodideSetupException unmetError(Map<Need, String> unmet) {
    List<String> problems = unmet.values().stream().distinct().toList();
    String remedy =
        "Supply what fits through %s, or add it to %s to take it from your package index."
            .formatted(
                Setting.WHEELS.nameIn(inputs.spec()), Setting.REQUIREMENTS.nameIn(inputs.spec()));
    if (sources.primary == Sources.Primary.LOCKFILE) {
      remedy += " Nothing is added to your own lockfile unasked: \"lock add\" adds to it.";
    }
    if (!unmet.keySet().stream().allMatch(Need::isNamedByUser)) {
      remedy +=
          " To do without a dependency, name it in " + Setting.WITHOUT.nameIn(inputs.spec()) + ".";
    }
    if (sources.pylock != null) {
      remedy += " " + sources.pylock.howToLock();
    }
    String count = problems.size() == 1 ? "" : problems.size() + " requirements are not met:\n  ";
    return new PyodideSetupException(count + String.join("\n  ", problems) + "\n" + remedy);
  }

  private void announceLocked(List<DependencyResolver.Choice> choices) {
    Set<String> locked = new TreeSet<>();
    for (DependencyResolver.Choice choice : choices) {
      if (choice.candidate.isFromPylock()) {
        locked.add(choice.key + " " + choice.candidate.version());
      } else if (choice.candidate.entry() != null && sources.pylock == null) {
        locked.add(choice.candidate.toString());
      }
    }
    if (!locked.isEmpty() && (inputs.spec().project() != null || !asked.isEmpty())) {
      String lockfile =
          Objects.requireNonNullElse(inputs.spec().lockfile(), "Pyodide's distribution");
      progress.sayOnce("From %s: %s".formatted(lockfile, String.join(", ", locked)));
    }
  }

  private void announceLeftOut(Set<Need> leftOut) {
    Set<String> unused = new TreeSet<>(rules.without());
    for (Need need : leftOut) {
      unused.remove(need.key());
      progress.sayOnce(
          rules.leavesOut(need)
              ? "%s, which %s leaves out.".formatted(need, Setting.WITHOUT.nameIn(inputs.spec()))
              : "Warning: %s, which is left out: it, or what it needs, has no wheel for %s."
                  .formatted(need, sources.target));
    }
    for (String name : unused) {
      progress.sayOnce(
          "Warning: %s names %s, which nothing needs."
              .formatted(Setting.WITHOUT.nameIn(inputs.spec()), name));
    }
  }
}
