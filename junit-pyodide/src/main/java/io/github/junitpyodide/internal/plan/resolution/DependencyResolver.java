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
import io.github.junitpyodide.internal.support.Urls;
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

    public final String key;
    private final Set<String> extras = new HashSet<>();

    private Choice(String key, @Nullable Wheel wheel, @Nullable LockEntry entry) {
      this.key = key;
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

  /** Where packages come from, and what happens when one is not to be had. */
  interface Sources {
    /** The lockfile; it is asked for only when the wheels do not suffice. */
    Lockfile lockfile();

    /** A lockfile entry's wheel, which alone knows what its extras need. */
    Optional<Wheel> open(LockEntry entry);

    /** Hears of a requirement that is not met. Unless it throws, the walk goes on. */
    void unmet(String problem, Requirement requirement, boolean absent);
  }

  private record Need(Requirement requirement, @Nullable Choice by) {}

  private final Target target;
  private final Map<String, Wheel> wheels;
  private final Map<String, String> installed;
  private final Sources sources;
  private final Map<String, Choice> chosen = new LinkedHashMap<>();
  private final Deque<Need> needs = new ArrayDeque<>();
  private @Nullable Lockfile lockfile;

  /** {@code installed} has the versions, by canonical name, of packages that stay as they are. */
  public DependencyResolver(
      Target target, Map<String, Wheel> wheels, Map<String, String> installed, Sources sources) {
    this.target = target;
    this.wheels = wheels;
    this.installed = installed;
    this.sources = sources;
  }

  /** What the requirements need, each after its dependencies. Any shape of graph ends. */
  public List<Choice> resolve(List<Requirement> requirements) {
    for (Requirement requirement : requirements) {
      if (requirement.marker().holds(target, "")) {
        needs.add(new Need(requirement, null));
      }
    }
    while (!needs.isEmpty()) {
      meet(needs.remove());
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

  private void meet(Need need) {
    Requirement requirement = need.requirement;
    String key = requirement.key();
    if (!wheels.containsKey(key) && !installed.containsKey(key)) {
      key = lockfile().keyOf(key);
    }
    if (need.by != null && !need.by.key.equals(key)) {
      need.by.depends.add(key);
    }
    String kept = installed.get(key);
    if (kept != null) {
      if (!requirement.specifier().contains(kept)) {
        Progress.sayOnce(
            "Warning: " + subject(need) + ", but " + kept + " is installed, and stays.");
      }
      return;
    }
    Choice choice = chosen.containsKey(key) ? chosen.get(key) : choose(key);
    if (choice == null) {
      sources.unmet(
          subject(need)
              + ", which is not in "
              + (wheels.isEmpty() ? "" : "the wheels or in ")
              + "the lockfile "
              + lockfile().file()
              + ". "
              + lockfile().suggest(key),
          requirement,
          true);
      return;
    }
    if (!requirement.specifier().contains(choice.version())) {
      sources.unmet(
          subject(need)
              + ", but "
              + (choice.wheel != null
                  ? "the available wheel is "
                  : "the lockfile " + lockfile().file() + " has ")
              + choice
              + ".",
          requirement,
          false);
    }
    for (String extra : requirement.extras()) {
      if (choice.extras.add(extra)) {
        addExtra(choice, extra, need);
      }
    }
  }

  private static String subject(Need need) {
    return (need.by == null ? "You asked for " : need.by + " needs ")
        + Urls.redact(need.requirement.toString());
  }

  private @Nullable Choice choose(String key) {
    Wheel wheel = wheels.get(key);
    LockEntry entry = wheel != null ? null : lockfile().entries().get(key);
    Choice choice = new Choice(key, wheel, entry);
    if (wheel != null) {
      wheel
          .requirements(target, "")
          .forEach(requirement -> needs.add(new Need(requirement, choice)));
    } else if (entry != null) {
      entry.depends().forEach(name -> needs.add(new Need(Requirement.named(name), choice)));
    } else {
      return null;
    }
    chosen.put(key, choice);
    return choice;
  }

  private void addExtra(Choice choice, String extra, Need need) {
    Wheel wheel =
        choice.wheel != null
            ? choice.wheel
            : sources.open(requireNonNull(choice.entry)).orElse(null);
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
          subject(need)
              + ", but "
              + choice
              + " has no extra \""
              + extra
              + "\". Its extras: "
              + (wheel.extras().isEmpty() ? "none" : String.join(", ", wheel.extras()))
              + ".";
      if (need.by == null) {
        throw new PyodideSetupException(problem);
      }
      // Projects drop extras that others still name, and pip only warns of that too.
      Progress.sayOnce("Warning: " + problem);
    }
    requirements.forEach(requirement -> needs.add(new Need(requirement, choice)));
  }

  private Lockfile lockfile() {
    if (lockfile == null) {
      lockfile = sources.lockfile();
    }
    return lockfile;
  }
}
