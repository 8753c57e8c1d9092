package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Graphs;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows dependencies through wheels and a lockfile, and orders the packages that they reach. */
public final class DependencyResolver {

  /** A package that was reached: an available wheel, or else an entry of the lockfile. */
  public static final class Choice {
    final @Nullable Wheel wheel;
    final @Nullable LockEntry entry;

    /** Canonical names, with what the extras that were asked for need. */
    final Set<String> depends = new LinkedHashSet<>();

    /** The first need that it has met. */
    final Need need;

    /** Whether its wheel is that of a pylock.toml. */
    final boolean isPinned;

    public final String key;
    private final Set<String> extras = new HashSet<>();

    private Choice(
        String key, Need need, @Nullable Wheel wheel, @Nullable LockEntry entry, boolean isPinned) {
      this.isPinned = isPinned;
      this.key = key;
      this.need = need;
      this.wheel = wheel;
      this.entry = entry;
    }

    String version() {
      return wheel != null ? wheel.version() : requireNonNull(entry).version();
    }

    @Override
    public String toString() {
      return wheel != null ? wheel.fileName().fileName() : String.valueOf(entry);
    }
  }

  /** Where packages come from, and what happens when one is not available. */
  interface Sources {
    /** The lockfile; it is asked for only when the wheels do not suffice. */
    Lockfile lockfile();

    /** A lockfile entry's wheel, which alone knows what its extras need. */
    Optional<Wheel> open(LockEntry entry, Need need);

    /** Is told of a need that is not met. Unless it throws, the other needs are still followed. */
    void unmet(Need need, String problem);

    /** Whether a need is left out, together with what only it leads to. */
    default boolean skips(Need need) {
      return false;
    }

    /** False if no entry of the lockfile could meet a need, which is then not read for it. */
    default boolean mayOffer(Need need) {
      return true;
    }

    /** Whether a lockfile's entry may meet a need. */
    default boolean offers(LockEntry entry, Need need) {
      return true;
    }

    /** The user's pylock.toml, which comes after the wheels and before the lockfile. */
    default Optional<PinnedWheels> pinned() {
      return Optional.empty();
    }

    /** Versions that packages must have if they are needed. */
    default List<Need> constraints() {
      return List.of();
    }
  }

  private record Pending(Need need, @Nullable Choice by) {}

  private final Target target;
  private final Map<String, Wheel> wheels;
  private final Map<String, String> installed;
  private final Sources sources;
  private final Map<String, List<Need>> constraints;
  private final Map<String, Choice> chosen = new LinkedHashMap<>();
  private final Deque<Pending> pending = new ArrayDeque<>();
  private @Nullable Lockfile lockfile;

  /** {@code installed} has the versions, by canonical name, of packages that stay as they are. */
  public DependencyResolver(
      Target target, Map<String, Wheel> wheels, Map<String, String> installed, Sources sources) {
    this.target = target;
    this.wheels = wheels;
    this.installed = installed;
    this.sources = sources;
    constraints =
        sources.constraints().stream()
            .collect(Collectors.groupingBy(each -> each.requirement().key()));
  }

  /** What the requirements need, each after its dependencies. Cycles are allowed. */
  public List<Choice> resolve(List<Requirement> requirements) {
    return meetAll(
        requirements.stream()
            .filter(requirement -> requirement.marker().holds(target, ""))
            .map(requirement -> Need.ofUser(requirement, Need.Reason.LOCKED))
            .toList());
  }

  /** The same for needs whose markers hold. */
  List<Choice> meetAll(List<Need> needs) {
    needs.forEach(need -> pending.add(new Pending(need, null)));
    while (!pending.isEmpty()) {
      // One level at a time, so that its wheels are fetched together.
      List<Pending> level = pending.stream().filter(next -> !sources.skips(next.need)).toList();
      pending.clear();
      sources.pinned().ifPresent(pinned -> pinned.prefetch(notAtHand(level)));
      level.forEach(next -> meet(next.need, next.by));
    }
    return Graphs.dependenciesFirst(
        chosen.values(),
        choice -> {
          List<Choice> depends = new ArrayList<>();
          for (String key : choice.depends) {
            if (chosen.containsKey(key)) {
              depends.add(chosen.get(key));
            }
          }
          return depends;
        });
  }

  private List<String> notAtHand(List<Pending> level) {
    return level.stream()
        .map(next -> next.need.requirement().key())
        .filter(key -> !wheels.containsKey(key) && !installed.containsKey(key))
        .toList();
  }

  private void meet(Need need, @Nullable Choice by) {
    Requirement requirement = need.requirement();
    String key = requirement.key();
    if (!wheels.containsKey(key) && !installed.containsKey(key)) {
      if (!sources.mayOffer(need)) {
        sources.unmet(need, need + ", which the package index has not supplied.");
        return;
      }
      key = lockfile().keyOf(key);
    }
    if (by != null && !by.key.equals(key)) {
      by.depends.add(key);
    }
    String kept = installed.get(key);
    if (kept != null) {
      if (!requirement.specifier().contains(kept)) {
        Progress.sayOnce("Warning: " + need + ", but " + kept + " is installed, and stays.");
      }
      return;
    }
    Choice choice = chosen.containsKey(key) ? chosen.get(key) : find(key, need);
    if (choice == null || (choice.entry != null && !sources.offers(choice.entry, need))) {
      sources.unmet(need, whyUnavailable(need, key));
      return;
    }
    if (choice.isPinned && by != null && by.isPinned) {
      // The tool that wrote the file may have been told to override this requirement.
      if (!requirement.specifier().contains(choice.version())) {
        Progress.sayOnce(
            "Warning: %s, but the lockfile has %s, which is used."
                .formatted(need, choice.version()));
      }
    } else if (!hasFittingVersion(choice, need)) {
      return;
    }
    if (chosen.putIfAbsent(key, choice) == null) {
      addDependencies(choice);
    }
    for (String extra : requirement.extras()) {
      // An extra that only tests have asked for is followed again when a package needs it.
      if (choice.extras.add(need.reason() + " " + extra)) {
        addExtra(choice, extra, need);
      }
    }
  }

  private String whyUnavailable(Need need, String key) {
    return sources
        .pinned()
        .map(pinned -> pinned.whyUnavailable(need))
        .orElseGet(
            () ->
                "%s, which is not in %sthe lockfile %s. %s"
                    .formatted(
                        need,
                        wheels.isEmpty() ? "" : "the wheels or in ",
                        lockfile().file(),
                        lockfile().suggest(key)));
  }

  private @Nullable Choice find(String key, Need need) {
    if (wheels.containsKey(key)) {
      return new Choice(key, need, wheels.get(key), null, false);
    }
    Optional<Wheel> pinned = sources.pinned().flatMap(source -> source.open(key));
    if (pinned.isPresent()) {
      return new Choice(key, need, pinned.get(), null, true);
    }
    LockEntry entry = lockfile().entries().get(key);
    return entry == null ? null : new Choice(key, need, null, entry, false);
  }

  private boolean hasFittingVersion(Choice choice, Need need) {
    List<Need> conditions = new ArrayList<>(List.of(need));
    conditions.addAll(constraints.getOrDefault(need.requirement().key(), List.of()));
    for (Need condition : conditions) {
      if (!condition.requirement().specifier().contains(choice.version())) {
        String holder =
            choice.wheel != null
                ? (choice.isPinned ? "the lockfile has" : "the available wheel is")
                : "the lockfile " + lockfile().file() + " has";
        sources.unmet(need, "%s, but %s %s.".formatted(condition, holder, choice));
        return false;
      }
    }
    return true;
  }

  private void addDependencies(Choice choice) {
    if (choice.wheel != null) {
      addNeeds(choice, choice.wheel.requirements(target, ""), Need.Reason.OF_WHEEL);
    } else {
      List<String> names = requireNonNull(choice.entry).depends();
      addNeeds(choice, names.stream().map(Requirement::named).toList(), Need.Reason.OF_ENTRY);
    }
  }

  private void addNeeds(Choice by, List<Requirement> requirements, Need.Reason reason) {
    requirements.forEach(
        each -> pending.add(new Pending(new Need(each, reason, by + " needs"), by)));
  }

  private void addExtra(Choice choice, String extra, Need need) {
    Wheel wheel =
        choice.wheel != null
            ? choice.wheel
            : sources.open(requireNonNull(choice.entry), need).orElse(null);
    if (wheel == null) {
      return;
    }
    List<Requirement> requirements = wheel.requirements(target, extra);
    Set<String> always =
        wheel.requirements(target, "").stream()
            .map(Requirement::toString)
            .collect(Collectors.toSet());
    requirements.removeIf(requirement -> always.contains(requirement.toString()));
    if (requirements.isEmpty() && !wheel.extras().contains(extra)) {
      String problem =
          "%s, but %s has no extra \"%s\". Its extras: %s."
              .formatted(
                  need,
                  choice,
                  extra,
                  wheel.extras().isEmpty() ? "none" : String.join(", ", wheel.extras()));
      if (need.isNamedByUser()) {
        throw new PyodideSetupException(problem);
      }
      // Projects drop extras that others still name, and pip only warns of that too.
      Progress.sayOnce("Warning: " + problem);
    }
    addNeeds(
        choice,
        requirements,
        need.reason() == Need.Reason.OF_TESTS ? Need.Reason.OF_TESTS : Need.Reason.OF_WHEEL);
  }

  private Lockfile lockfile() {
    if (lockfile == null) {
      lockfile = sources.lockfile();
    }
    return lockfile;
  }
}
