package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Graphs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows dependencies through the sources, and orders the packages that they reach. */
public final class DependencyResolver {

  /** A package that has been chosen. */
  public static final class Choice {
    public final String key;
    final Candidate candidate;

    /** The first need that the package has met. */
    final Need need;

    /** The canonical names of its dependencies, including those of the extras that are needed. */
    final Set<String> depends = new LinkedHashSet<>();

    private final Set<String> extras = new HashSet<>();

    private Choice(Candidate candidate, Need need) {
      this.key = candidate.key();
      this.candidate = candidate;
      this.need = need;
    }
  }

  /**
   * The outcome of following needs.
   *
   * @param choices the packages, each after its dependencies as far as cycles allow
   * @param unmet the needs that no source meets, each with a message that says why
   * @param leftOut the needs that were not followed, as {@link Sources#leavesOut} decides
   */
  record Resolution(List<Choice> choices, Map<Need, String> unmet, Set<Need> leftOut) {}

  private record Pending(Need need, @Nullable Choice by) {}

  private final Sources sources;
  private final Map<String, String> installed;
  private final Map<String, List<Need>> constraints;
  private final Map<String, Choice> chosen = new LinkedHashMap<>();
  private final Map<Need, String> unmet = new LinkedHashMap<>();
  private final Set<Need> leftOut = new LinkedHashSet<>();
  private final List<Pending> pending = new ArrayList<>();

  /** {@code installed} has the versions, by canonical name, of packages that stay as they are. */
  DependencyResolver(Sources sources, Map<String, String> installed) {
    this.sources = sources;
    this.installed = installed;
    constraints = sources.rules.constraints().stream().collect(Collectors.groupingBy(Need::key));
  }

  /** Follows needs whose markers hold. Each resolver can do so once. */
  Resolution follow(List<Need> needs) {
    needs.forEach(need -> pending.add(new Pending(need, null)));
    while (!pending.isEmpty()) {
      // One level is followed at a time, so that its wheels are fetched together.
      List<Pending> level = new ArrayList<>();
      List<String> wanted = new ArrayList<>();
      for (Pending next : pending) {
        if (sources.leavesOut(next.need)) {
          leftOut.add(next.need);
        } else {
          level.add(next);
          wanted.add(next.need.key());
        }
      }
      pending.clear();
      wanted.removeAll(installed.keySet());
      sources.prefetch(wanted);
      level.forEach(next -> meet(next.need, next.by));
    }
    List<Choice> ordered =
        Graphs.dependenciesFirst(
            chosen.values(),
            choice -> choice.depends.stream().map(chosen::get).filter(Objects::nonNull).toList());
    return new Resolution(ordered, unmet, leftOut);
  }

  private void meet(Need need, @Nullable Choice by) {
    Candidate found = installed.containsKey(need.key()) ? null : sources.find(need).orElse(null);
    String key = found == null ? need.key() : found.key();
    if (by != null && !by.key.equals(key)) {
      by.depends.add(key);
    }
    String kept = installed.get(key);
    if (kept != null) {
      if (!need.accepts(kept)) {
        warn(need + ", but " + kept + " is installed, and stays.");
      }
      return;
    }
    if (found == null) {
      unmet.putIfAbsent(need, sources.whyMissing(need));
      return;
    }
    if (found.isFromPylock() && by != null && by.candidate.isFromPylock()) {
      // The tool that wrote the file may have been told to override this requirement.
      if (!need.accepts(found.version())) {
        warn("%s, but the lockfile has %s, which is used.".formatted(need, found.version()));
      }
    } else if (!hasFittingVersion(found, need)) {
      return;
    }
    Choice choice = chosen.get(key);
    if (choice == null) {
      choice = new Choice(found, need);
      chosen.put(key, choice);
      addDependencies(choice);
    }
    for (String extra : need.requirement().extras()) {
      // An extra that only tests have asked for is followed again when a package needs it.
      if (choice.extras.add(need.reason() + " " + extra)) {
        addExtra(choice, extra, need);
      }
    }
  }

  private boolean hasFittingVersion(Candidate found, Need need) {
    List<Need> conditions = new ArrayList<>(List.of(need));
    conditions.addAll(constraints.getOrDefault(need.key(), List.of()));
    for (Need condition : conditions) {
      if (!condition.accepts(found.version())) {
        String holder =
            found.wheel() != null
                ? (found.isFromPylock() ? "the lockfile has" : "the available wheel is")
                : "the lockfile " + sources.lockfile().file() + " has";
        unmet.putIfAbsent(need, "%s, but %s %s.".formatted(condition, holder, found));
        return false;
      }
    }
    return true;
  }

  private void warn(String problem) {
    sources.inputs.progress().sayOnce("Warning: " + problem);
  }

  private void addDependencies(Choice choice) {
    Wheel wheel = choice.candidate.wheel();
    if (wheel != null) {
      addNeeds(choice, wheel.requirements(sources.target, ""), Need.Reason.OF_WHEEL);
    } else {
      List<String> names = requireNonNull(choice.candidate.entry()).depends();
      addNeeds(choice, names.stream().map(Requirement::named).toList(), Need.Reason.OF_ENTRY);
    }
  }

  private void addNeeds(Choice by, List<Requirement> requirements, Need.Reason reason) {
    for (Requirement each : requirements) {
      pending.add(new Pending(new Need(each, reason, by.candidate + " needs"), by));
    }
  }

  /** Opens the package's wheel, since a lockfile's entry does not say what its extras need. */
  private void addExtra(Choice choice, String extra, Need need) {
    Wheel wheel = sources.open(choice.candidate, need).orElse(null);
    if (wheel == null) {
      return;
    }
    List<Requirement> requirements = wheel.requirements(sources.target, extra);
    Set<String> always =
        wheel.requirements(sources.target, "").stream()
            .map(Requirement::toString)
            .collect(Collectors.toSet());
    requirements.removeIf(requirement -> always.contains(requirement.toString()));
    if (requirements.isEmpty() && !wheel.extras().contains(extra)) {
      String problem =
          "%s, but %s has no extra \"%s\". Its extras: %s."
              .formatted(
                  need,
                  choice.candidate,
                  extra,
                  wheel.extras().isEmpty() ? "none" : String.join(", ", wheel.extras()));
      if (need.isNamedByUser()) {
        throw new PyodideSetupException(problem);
      }
      // Projects drop extras that others still name, and pip only warns of that too.
      warn(problem);
    }
    addNeeds(
        choice,
        requirements,
        need.reason() == Need.Reason.OF_TESTS ? Need.Reason.OF_TESTS : Need.Reason.OF_WHEEL);
  }
}
