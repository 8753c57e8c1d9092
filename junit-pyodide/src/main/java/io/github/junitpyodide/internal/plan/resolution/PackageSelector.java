package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Decides where each package comes from: a local wheel, the lockfile or the package index.
 *
 * <p>It follows the dependencies, asks the index for all that is missing or has the wrong version,
 * and starts again until nothing new is missing. A user's own lockfile is never added to that way.
 */
public final class PackageSelector implements DependencyResolver.Sources {
  private final RunSpec spec;
  private final Target target;
  private final PackagePlanner planner;
  private final InstallRules rules;
  private final IndexClients clients;
  private final Map<String, Wheel> local;
  private final boolean hasOwnLockfile;
  private final boolean usesIndexOnly;

  /** The versions that the index never replaces: local wheels, and named lockfile entries. */
  private final Map<String, Version> fixed = new HashMap<>();

  private final Map<Need, String> unmet = new LinkedHashMap<>();
  private final Set<Need> skipped = new LinkedHashSet<>();
  private IndexAnswer answer = IndexAnswer.EMPTY;

  /** {@code local} has the wheels that are on disk, by canonical name. */
  public PackageSelector(
      RunSpec spec,
      Target target,
      PackagePlanner planner,
      InstallRules rules,
      Map<String, Wheel> local) {
    this.spec = spec;
    this.target = target;
    this.planner = planner;
    this.rules = rules;
    this.local = local;
    clients = new IndexClients(spec, target, rules);
    hasOwnLockfile = spec.lockfile() != null;
    usesIndexOnly = spec.takesDependenciesFromIndex() && !hasOwnLockfile;
    local.forEach((project, wheel) -> fixed.put(project, wheel.fileName().version()));
  }

  /**
   * The packages that meet the needs, each after its dependencies.
   *
   * @param replacements wheels that win over any other of their projects
   * @param underTest the projects whose files are not held to hashes
   */
  public List<PlannedPackage> select(
      List<Need> named, Map<String, Wheel> replacements, Set<String> underTest) {
    List<Need> needs = new ArrayList<>(named);
    pinned().ifPresent(pinned -> needs.addAll(pinned.needs(replaced(named, replacements))));
    if (needs.isEmpty()) {
      return List.of();
    }
    List<Need> applicable =
        needs.stream().filter(need -> need.requirement().marker().holds(target, "")).toList();
    Set<Need> asked = new LinkedHashSet<>();
    applicable.stream()
        .filter(need -> need.reason() == Need.Reason.INDEX && !isUnwanted(need))
        .forEach(asked::add);
    fixNamedEntries(applicable, asked);

    // What the user names as requirements comes from the index, together with its dependencies.
    IndexQuery.Fallback fallback = planner.fallback();
    if (!usesIndexOnly) {
      answer = ask(asked, fallback);
      fallback = fallback.preferredExceptFor(answer.open().keySet());
    }
    List<DependencyResolver.Choice> choices = follow(applicable, replacements);
    for (int known = usesIndexOnly ? 0 : distinct(asked); ; known = distinct(asked)) {
      unmet.keySet().stream().filter(this::mayComeFromIndex).forEach(asked::add);
      if (distinct(asked) == known) {
        break;
      }
      answer = ask(asked, fallback);
      choices = follow(applicable, replacements);
    }
    if (!unmet.isEmpty()) {
      throw unmetError();
    }
    report(asked, choices);
    for (DependencyResolver.Choice choice : choices) {
      if (rules.hashed().containsKey(choice.key) && !underTest.contains(choice.key)) {
        HashCheck.check(choice, planner.fileOf(choice), rules, underTest);
      }
    }
    return planner.prepare(choices, answer, List.of());
  }

  /** The projects that a pylock.toml does not have to supply. */
  private Set<String> replaced(List<Need> needs, Map<String, Wheel> replacements) {
    Set<String> replaced = new HashSet<>(rules.without());
    replaced.addAll(local.keySet());
    replaced.addAll(replacements.keySet());
    needs.stream()
        .filter(need -> need.reason() == Need.Reason.INDEX)
        .forEach(need -> replaced.add(need.requirement().key()));
    return replaced;
  }

  private void fixNamedEntries(List<Need> needs, Set<Need> fromIndex) {
    if (pinned().isPresent() && !fromIndex.isEmpty()) {
      Map<String, Version> pins = pinned().get().versions();
      pins.keySet().removeAll(replaced(needs, Map.of()));
      fixed.putAll(pins);
      return;
    }
    for (Need need : needs) {
      String key = need.requirement().key();
      if (need.reason() == Need.Reason.LOCKED
          && !local.containsKey(key)
          && fromIndex.stream().noneMatch(other -> other.requirement().key().equals(key))) {
        lockfile().find(key).ifPresent(entry -> StubWheels.add(fixed, key, entry.version()));
      }
    }
  }

  /** A need counts once, even if several versions of a package have had it. */
  private static int distinct(Set<Need> needs) {
    return needs.stream()
        .map(need -> need.reason() + " " + need.requirement())
        .collect(Collectors.toSet())
        .size();
  }

  private List<DependencyResolver.Choice> follow(
      List<Need> needs, Map<String, Wheel> replacements) {
    Map<String, Wheel> wheels = new HashMap<>(answer.open());
    wheels.putAll(local);
    wheels.putAll(replacements);
    unmet.clear();
    skipped.clear();
    return new DependencyResolver(target, wheels, Map.of(), this).meetAll(needs);
  }

  private boolean mayComeFromIndex(Need need) {
    return !hasOwnLockfile
        && need.reason() != Need.Reason.LOCKED
        && !fixed.containsKey(need.requirement().key());
  }

  private IndexAnswer ask(Set<Need> needs, IndexQuery.Fallback fallback) {
    return IndexWheels.answer(
        clients,
        IndexQuery.of(target, List.copyOf(needs), fixed, local.values(), fallback, rules),
        answer);
  }

  private PyodideSetupException unmetError() {
    List<String> problems = unmet.values().stream().distinct().toList();
    String remedy =
        "Supply what fits through %s, or add it to %s to take it from your package index."
            .formatted(Setting.WHEELS.nameIn(spec), Setting.REQUIREMENTS.nameIn(spec));
    if (hasOwnLockfile && pinned().isEmpty()) {
      remedy += " Nothing is added to your own lockfile unasked: \"lock add\" adds to it.";
    }
    if (!unmet.keySet().stream().allMatch(Need::isNamedByUser)) {
      remedy += " To do without a dependency, name it in " + Setting.WITHOUT.nameIn(spec) + ".";
    }
    return new PyodideSetupException(
        (problems.size() == 1 ? "" : problems.size() + " requirements are not met:\n  ")
            + String.join("\n  ", problems)
            + "\n"
            + remedy
            + pinned().map(pinned -> " " + pinned.howToLock()).orElse(""));
  }

  private void report(Set<Need> asked, List<DependencyResolver.Choice> choices) {
    if (!asked.isEmpty()) {
      answer.announce(asked.stream().map(Need::requirement).toList(), target);
    }
    List<String> locked =
        choices.stream()
            .filter(choice -> pinned().isPresent() ? choice.isPinned : choice.entry != null)
            .map(
                choice -> choice.isPinned ? choice.key + " " + choice.version() : choice.toString())
            .sorted()
            .toList();
    if (!locked.isEmpty() && (spec.project() != null || !asked.isEmpty())) {
      Progress.sayOnce(
          "From %s: %s"
              .formatted(
                  hasOwnLockfile ? spec.lockfile() : "Pyodide's distribution",
                  String.join(", ", locked)));
    }
    Set<String> unused = new TreeSet<>(rules.without());
    for (Need need : skipped) {
      unused.remove(need.requirement().key());
      Progress.sayOnce(
          isUnwanted(need)
              ? "%s, which %s leaves out.".formatted(need, Setting.WITHOUT.nameIn(spec))
              : "Warning: %s, which is left out: it, or what it needs, has no wheel for %s."
                  .formatted(need, target));
    }
    unused.forEach(
        name ->
            Progress.sayOnce(
                "Warning: %s names %s, which nothing needs."
                    .formatted(Setting.WITHOUT.nameIn(spec), name)));
  }

  private boolean isUnwanted(Need need) {
    return rules.without().contains(need.requirement().key());
  }

  @Override
  public boolean skips(Need need) {
    boolean skips =
        isUnwanted(need)
            || (need.reason() == Need.Reason.OF_TESTS
                && answer.leftOut().contains(IndexQuery.withoutExtras(need.requirement())));
    if (skips) {
      skipped.add(need);
    }
    return skips;
  }

  /** Saves waiting for the runtime, and reading its lockfile, if only the index can supply it. */
  @Override
  public boolean mayOffer(Need need) {
    String key = need.requirement().key();
    return !usesIndexOnly
        || need.reason() == Need.Reason.LOCKED
        || need.reason() == Need.Reason.OF_ENTRY
        || fixed.containsKey(key)
        || planner.mayHaveNonPackage(key);
  }

  @Override
  public boolean offers(LockEntry entry, Need need) {
    String key = need.requirement().key();
    if (hasOwnLockfile || need.reason() == Need.Reason.LOCKED || fixed.containsKey(key)) {
      return planner.offers(entry, need);
    }
    // No index has the distribution's shared libraries and standard modules.
    boolean mayBeUsed =
        !usesIndexOnly || need.reason() == Need.Reason.OF_ENTRY || !entry.type().equals("package");
    return mayBeUsed && need.requirement().url() == null && rules.allows(key, entry.sha256());
  }

  @Override
  public Optional<PinnedWheels> pinned() {
    return planner.pinned();
  }

  @Override
  public List<Need> constraints() {
    return rules.constraints();
  }

  @Override
  public Lockfile lockfile() {
    return planner.lockfile();
  }

  @Override
  public Optional<Wheel> open(LockEntry entry, Need need) {
    return planner.open(entry, need);
  }

  @Override
  public void unmet(Need need, String problem) {
    unmet.putIfAbsent(need, problem);
  }
}
